"""Speed and memory, measured side by side. Run by `python3 make.py benchmark`, never by CI."""
