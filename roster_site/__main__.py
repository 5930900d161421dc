from roster_site.console import main

main()
