"""Other people's files, such as Touchstone and analysers' tables, and the safe reading and writing of any file."""
