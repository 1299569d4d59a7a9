"""A plant's log and its mapping, from the file to the means of its meters."""
