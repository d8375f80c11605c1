"""Modes take the keys and draw themselves: screens, prompts, pickers and forms."""
