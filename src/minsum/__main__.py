from minsum.cli.app import main

main()
