"""Driving the workbench as a user would, and reading its screen."""

import asyncio
from contextlib import asynccontextmanager

from tui.app import Workbench


class User:
    def __init__(self, pilot):
        self.pilot, self.app = pilot, pilot.app

    async def settle(self):
        quiet = 0
        while quiet < 3:
            await self.pilot.pause()
            busy = [w for w in self.app.workers if w.is_running and w.node is self.app]
            quiet = 0 if busy else quiet + 1
            if busy:
                await asyncio.sleep(0.01)

    async def press(self, *keys):
        for key in keys:
            await self.pilot.press(key)
            await self.settle()

    async def type(self, text):
        """At once, as a paste: Pilot takes a tenth of a second for each key."""
        field = self.app.focused
        (getattr(field, "insert_text_at_cursor", None) or field.insert)(text)
        await self.settle()

    async def find(self, text):
        self.app.desk.finder.look_up(text)
        await self.settle()

    async def do(self, action):
        await self.app.desk.run_action(f"do('{action}')")
        await self.settle()

    async def set(self, selector, value):
        self.app.screen.query_one(selector).value = value
        await self.settle()

    @property
    def heading(self):
        return self.app.desk.reader.record.heading

    @property
    def screen(self):
        return "\n".join(strip.text for strip in self.app.screen._compositor.render_strips())


@asynccontextmanager
async def workbench(file, size=(80, 24)):
    async with Workbench(file).run_test(size=size, notifications=True) as pilot:
        user = User(pilot)
        await user.settle()
        yield user
