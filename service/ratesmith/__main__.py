from ratesmith.cli import app

app(prog_name="ratesmith")
