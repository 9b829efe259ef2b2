from tsdash.cli import main

main()
