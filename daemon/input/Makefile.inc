input_libs =
