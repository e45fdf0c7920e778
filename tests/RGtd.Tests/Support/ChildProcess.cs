using System.Diagnostics;

namespace RGtd.Tests;

/// <summary>Runs an assembly in a process of its own, for what needs its own folder, console or lifetime.</summary>
internal static class ChildProcess
{
    public static string Tool => Path.Combine(AppContext.BaseDirectory, "RGtd.Cli.dll");

    /// <summary>Runs a user's program in a folder, with our libraries beside it.</summary>
    public static ToolRun RunProgram(Scratch scratch, byte[] assembly, params (string Name, string Value)[] variables)
    {
        string[] needed =
        [
            "RGtd", "System.Numerics", "System.IO.Hashing", "MathNet", "OxyPlot", "Sep", "ADRaffy", "csFastFloat",
            "Parquet",
            "PureHDF",
        ];
        static string[] FilesOf(string name) => Directory.GetFiles(AppContext.BaseDirectory, name + "*.dll");
        foreach (string library in needed.SelectMany(FilesOf))
        {
            File.Copy(library, scratch[Path.GetFileName(library)], overwrite: true);
        }

        return Run(scratch.Root, scratch.Write("example.dll", assembly), arguments: [], variables);
    }

    public static ToolRun Run(string folder, string assembly, params string[] arguments) =>
        Run(folder, assembly, arguments, variables: []);

    public static ToolRun Run(
        string folder, string assembly, string[] arguments, (string Name, string Value)[] variables)
    {
        string runtime = Path.ChangeExtension(Tool, "runtimeconfig.json");
        var start = new ProcessStartInfo("dotnet", ["exec", "--runtimeconfig", runtime, assembly, .. arguments])
        {
            WorkingDirectory = folder,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        };
        Array.ForEach(variables, variable => start.Environment[variable.Name] = variable.Value);
        using Process process = Process.Start(start)!;
        Task<string> output = process.StandardOutput.ReadToEndAsync();
        Task<string> error = process.StandardError.ReadToEndAsync();
        if (!process.WaitForExit(TimeSpan.FromMinutes(3)))
        {
            process.Kill();
            Assert.Fail($"{assembly} {string.Join(' ', arguments)} did not end.");
        }

        return new(process.ExitCode, output.Result, error.Result);
    }
}
