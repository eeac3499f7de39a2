"""Getting finished files into an output folder, whatever stops the run and whatever the folder is called."""
