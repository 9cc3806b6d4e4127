"""`make screenshot`: the workbench on the sample, for the README."""

import asyncio
import re
import tempfile
from pathlib import Path

from authority.sample import open_sample
from thesaurus import set_language
from tui.app import Workbench


async def take() -> str:
    set_language("hu")
    with tempfile.TemporaryDirectory() as folder, open_sample(Path(folder) / "sample") as file:
        app = Workbench(file, "Minta, nem az OSZK adatai", "kuty")
        async with app.run_test(size=(100, 28)) as pilot:
            await pilot.pause(1)
            return app.export_screenshot()


if __name__ == "__main__":
    # The picture must not fetch fonts from anywhere.
    picture = re.sub(r"@font-face \{.*?\}", "", asyncio.run(take()), flags=re.DOTALL)
    Path(__file__).with_name("workbench.svg").write_text(picture, encoding="utf-8")
