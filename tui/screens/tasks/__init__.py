"""The workbench's actions that open a dialog or write, a module for each group of them."""

from tui.screens.tasks.file import FileTasks
from tui.screens.tasks.several import SeveralTasks
from tui.screens.tasks.work import WorkTasks


class Tasks(WorkTasks, SeveralTasks, FileTasks):
    """`run(name)` calls the method `_name`, for each action of `tui.actions`."""
