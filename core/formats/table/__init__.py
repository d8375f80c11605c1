"""Tables of numbers from analysers, simulators and spreadsheets."""
