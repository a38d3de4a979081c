// Stack buffers in the hot loops are always written before they are read.
[module: System.Runtime.CompilerServices.SkipLocalsInit]
