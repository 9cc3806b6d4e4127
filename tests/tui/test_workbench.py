from tui.app import Workbench


async def settled(pilot):
    for _round in range(3):
        await pilot.app.workers.wait_for_complete()
        await pilot.pause()
    return str(pilot.app.query_one("#heading").render()).splitlines()[0]


async def test_search_follow_and_return(oszk):
    async with Workbench(oszk).run_test() as pilot:
        await pilot.press(*"puli")
        assert await settled(pilot) == "puli"
        await pilot.press("enter", "enter")
        assert await settled(pilot) == "kutya"
        await pilot.press("escape")
        assert await settled(pilot) == "puli"
