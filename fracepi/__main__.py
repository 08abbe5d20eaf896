from fracepi.cli.main import main

main()
