"""All that depends on the operating system: files, processes, signals, pools and progress."""
