using RGtd;
using RGtd.Cli;

[assembly: GtdKernels(1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15, 16, 20, 24, 32, 48, 64)]

WarmUp.Start(args);
bool isInteractive = !Console.IsErrorRedirected;
Stream input = Console.OpenStandardInput();

// The Python package shows the progress itself, and holds standard input open for as long as it wants the result.
bool isHosted = Environment.GetEnvironmentVariable("RGTD_HOSTED") == "1";
if (isHosted)
{
    Interrupts.StopAtEndOf(input);
    input = Stream.Null;
}

var terminal = new Terminal(input, Console.OpenStandardOutput(), Console.OpenStandardError(), isInteractive)
{
    IsOneScreen = isInteractive && !Console.IsOutputRedirected,
    HasProcessInput = true,
};
// What a user's code prints must not get into a result.
Console.SetOut(Console.Error);
using var interrupts = new Interrupts();
using IDisposable progress = terminal.Progress.Start(isWatched: isInteractive || isHosted);
return await Tool.RunAsync(args, terminal);
