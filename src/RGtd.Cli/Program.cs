using RGtd;
using RGtd.Cli;

[assembly: GtdKernels(1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15, 16, 20, 24, 32, 48, 64)]

WarmUp.Start(args);
return await Tool.RunAsync(args, new(Console.OpenStandardInput(), Console.OpenStandardOutput(), Console.OpenStandardError(), !Console.IsErrorRedirected));
