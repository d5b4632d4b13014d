from sapkit.cli import main

main(prog_name="sap")
