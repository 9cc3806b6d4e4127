from tui.commands import main

main()
