"""The `cal` tools, which correct a raw measurement from known standards."""
