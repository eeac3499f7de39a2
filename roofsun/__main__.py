"""`python -m roofsun`"""

from roofsun.cli.main import main

main()
