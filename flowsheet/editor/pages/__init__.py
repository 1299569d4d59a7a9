"""What the browser shows. Only these modules and the server know NiceGUI."""
