"""Each format of data as named columns of records. Only the columns asked for are read."""
