using RGtd;

[assembly: Parallelize(Scope = ExecutionScope.MethodLevel)]
[assembly: GtdKernels(1, 2, 3, 4, 7, 8, 9, 10, 13, 17, 32, 45, 64)]
