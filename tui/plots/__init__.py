"""The Smith chart and the rectangular plot."""
