"""Card images in and out: files and media, job streams, fields, the reader and the punch."""
