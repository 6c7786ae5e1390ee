"""All that stands around the engines: the public functions in `api.py`, and a folder a job."""
