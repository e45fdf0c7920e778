using System.Diagnostics;
using System.Globalization;
using System.Runtime.Intrinsics.X86;

namespace RGtd.Benchmarks;

/// <summary>Builds and runs the opponents. Each is held to the instructions that this process may use.</summary>
internal sealed class Baseline : IDisposable
{
    private readonly DirectoryInfo _folder = Directory.CreateTempSubdirectory("rgtd-baseline");

    // .NET reports what it may use, so with DOTNET_EnableAVX512=0 the C does without it too.
    private static string[] Instructions => Avx2.IsSupported && !Avx512F.IsSupported
        ? ["-march=native", "-mno-avx512f"]
        : ["-march=native"];

    /// <summary>
    /// A setting that gives plain C's nanoseconds per update, over about 10 ms or the given number of updates. It is
    /// built for each vector width that we may use, and its faster build counts.
    /// </summary>
    public Func<double> Plain(string mode, int features, long? updates = null)
    {
        string[] widths = Avx512F.IsSupported ? ["-mprefer-vector-width=512", "-mprefer-vector-width=256"] : ["-O3"];
        string[] programs = [.. widths.Select(width => Build("rgtd_baseline", "-ffast-math", width, $"-DQ={features}"))];
        string count = $"{updates ?? Math.Max(4 * Workload.Rows, 30_000_000 / (features + 30))}";
        return () => programs.Min(program => Time(program, mode, count));
    }

    /// <summary>The same for the C that is vectorized by hand, at the processor's own width.</summary>
    public Func<double> InLanes(string mode, int features, long count, Precision precision)
    {
        string numbers = precision == Precision.Single ? "-DSINGLE" : "-DDOUBLE";
        string program = Build("lanes_baseline", "-ffp-contract=fast", "-fno-math-errno", numbers, $"-DQ={features}");
        return () => Time(program, mode, $"{count}");
    }

    /// <summary>The same for some multiplications at the core's peak. A vector has twice as many floats.</summary>
    public Func<double> Peak(double products, Precision precision = Precision.Double)
    {
        string program = Build("peak", "-ffp-contract=fast");
        return () => Time(program) * products / (precision == Precision.Single ? 2 : 1);
    }

    /// <summary>The same for a step of Sarsa on Mountain Car.</summary>
    public Func<double> Sarsa(int runs, int episodes, double stepSize)
    {
        string program = Build("sarsa_baseline", "-ffast-math");
        return () => Time(program, $"{runs}", $"{episodes}", $"{stepSize}");
    }

    /// <summary>The same for JAX on one core; null unless RGTD_JAX_PYTHON names a Python that has it.</summary>
    public static Func<double>? InJax(int runs, Precision precision)
    {
        string? python = Environment.GetEnvironmentVariable("RGTD_JAX_PYTHON");
        string script = Path.Combine(AppContext.BaseDirectory, "jax_baseline.py");
        string numbers = precision == Precision.Single ? "single" : "double";
        return python is null ? null : () => Time("taskset", "--cpu-list", "0", python, script, numbers, $"{runs}");
    }

    public void Dispose() => _folder.Delete(recursive: true);

    private static double Time(string program, params string[] arguments) =>
        double.Parse(Output(program, arguments).Split(' ')[0], CultureInfo.InvariantCulture);

    private static string Output(string program, params string[] arguments)
    {
        var start = new ProcessStartInfo(program, arguments) { RedirectStandardOutput = true, RedirectStandardError = true };
        using Process process = Process.Start(start)!;
        Task<string> errors = process.StandardError.ReadToEndAsync();
        string output = process.StandardOutput.ReadToEnd();
        process.WaitForExit();
        return process.ExitCode == 0
            ? output
            : throw new InvalidOperationException($"{program} failed with exit code {process.ExitCode}: {errors.Result}");
    }

    private string Build(string name, params string[] flags)
    {
        string program = Path.Combine(_folder.FullName, name + string.Concat(flags));
        string source = Path.Combine(AppContext.BaseDirectory, $"{name}.c");
        if (!File.Exists(program))
        {
            Output("gcc", ["-O3", .. Instructions, .. flags, source, "-o", program, "-lm"]);
        }

        return program;
    }
}
