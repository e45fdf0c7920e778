using System.Diagnostics;
using System.Globalization;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics.X86;

namespace RGtd.Benchmarks;

/// <summary>Builds and runs the C baseline. It is built for each vector width that we may use, and its faster build counts.</summary>
internal sealed class Baseline : IDisposable
{
    private readonly DirectoryInfo _folder = Directory.CreateTempSubdirectory("rgtd-baseline");

    /// <summary>A contender that gives C's nanoseconds per update, over about 10 ms or the given number of updates.</summary>
    public Func<double> For(string mode, int features, long? updates = null)
    {
        string[] variants = RuntimeInformation.ProcessArchitecture != Architecture.X64 ? ["-O3"]
            : Avx512F.IsSupported ? ["-mprefer-vector-width=512", "-mprefer-vector-width=256"]
            : ["-mno-avx512f"];
        string[] programs = [.. variants.Select(flag => Build(features, flag))];
        string count = $"{updates ?? Math.Max(4 * Workload.Rows, 30_000_000 / (features + 30))}";
        return () => programs.Min(program => double.Parse(Output(program, mode, count).Split(' ')[0], CultureInfo.InvariantCulture));
    }

    /// <summary>The same for the C that is vectorized by hand, at the width that we use.</summary>
    public Func<double> InLanes(string mode, int features, long count)
    {
        int lanes = Avx512F.IsSupported ? 8 : 4;
        string program = Path.Combine(_folder.FullName, $"lanes-{features}");
        string source = Path.Combine(AppContext.BaseDirectory, "lanes_baseline.c");
        Output("gcc", "-O3", "-march=native", "-ffp-contract=fast", "-fno-math-errno", $"-DQ={features}", $"-DLANES={lanes}", source, "-o", program, "-lm");
        return () => double.Parse(Output(program, mode, $"{count}").Split(' ')[0], CultureInfo.InvariantCulture);
    }

    public void Dispose() => _folder.Delete(recursive: true);

    public static string Output(string program, params string[] arguments)
    {
        using Process process = Process.Start(new ProcessStartInfo(program, arguments) { RedirectStandardOutput = true, RedirectStandardError = true })!;
        Task<string> errors = process.StandardError.ReadToEndAsync();
        string output = process.StandardOutput.ReadToEnd();
        process.WaitForExit();
        return process.ExitCode == 0 ? output : throw new InvalidOperationException($"{program} failed with exit code {process.ExitCode}: {errors.Result}");
    }

    private string Build(int features, string flag)
    {
        string program = Path.Combine(_folder.FullName, $"baseline-{features}{flag}");
        if (!File.Exists(program))
        {
            Output("gcc", "-O3", "-march=native", "-ffast-math", flag, $"-DQ={features}", Path.Combine(AppContext.BaseDirectory, "rgtd_baseline.c"), "-o", program);
        }

        return program;
    }
}
