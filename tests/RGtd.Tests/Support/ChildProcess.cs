using System.Diagnostics;

namespace RGtd.Tests;

/// <summary>Runs an assembly in a process of its own, for what needs its own folder, console or lifetime.</summary>
internal static class ChildProcess
{
    public static string Tool => Path.Combine(AppContext.BaseDirectory, "RGtd.Cli.dll");

    public static ToolRun Run(string folder, string assembly, params string[] arguments)
    {
        var start = new ProcessStartInfo("dotnet", ["exec", "--runtimeconfig", Path.ChangeExtension(Tool, "runtimeconfig.json"), assembly, .. arguments])
        {
            WorkingDirectory = folder,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        };
        using Process process = Process.Start(start)!;
        (Task<string> output, Task<string> error) = (process.StandardOutput.ReadToEndAsync(), process.StandardError.ReadToEndAsync());
        if (!process.WaitForExit(TimeSpan.FromMinutes(3)))
        {
            process.Kill();
            Assert.Fail($"{assembly} {string.Join(' ', arguments)} did not end.");
        }

        return new(process.ExitCode, output.Result, error.Result);
    }
}
