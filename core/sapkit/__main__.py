from sapkit.cli import start

start()
