using System.Diagnostics;

namespace RGtd.Benchmarks;

/// <summary>
/// Times contenders in turn, round after round, and keeps each one's best. On a shared machine noise only ever adds
/// time, and taking turns gives all the same chances at a quiet moment. A contender gives nanoseconds per update.
/// </summary>
internal static class Race
{
    /// <summary>Prints the best times, their ratio, and the median ratio within a round.</summary>
    /// <param name="peak">The time that our multiplications would take at the core's peak.</param>
    public static void Versus(
        string work, string opponent, int rounds, Func<double> ours, Func<double> theirs, Func<double>? peak = null)
    {
        WarmUp(ours);
        (double Ours, double Theirs, double Peak)[] times =
            [.. Enumerable.Range(0, rounds).Select(_ => (ours(), theirs(), peak?.Invoke() ?? 0))];
        double median = times.Select(round => round.Theirs / round.Ours).Order().ElementAt(rounds / 2);
        double ourBest = times.Min(round => round.Ours);
        double theirBest = times.Min(round => round.Theirs);
        double atPeak = times.Min(round => round.Peak);
        string ratios = $"ratio {theirBest / ourBest:F2} (median {median:F2})";
        string share = peak is null ? "" : $", {100 * atPeak / ourBest:F0}% of the peak ({atPeak:F2} ns)";
        Console.WriteLine($"{work,-48} {ourBest,6:F2} ns, {opponent} {theirBest,6:F2} ns, {ratios}{share}");
    }

    /// <summary>For a contender in .NET. The JIT puts off optimizing while processes are being started.</summary>
    public static Func<double> WarmUp(Func<double> contender)
    {
        for (var clock = Stopwatch.StartNew(); clock.ElapsedMilliseconds < 500;)
        {
            contender();
        }

        return contender;
    }

    /// <summary>Prints the best time of work that has no opponent.</summary>
    public static void Alone(string work, int rounds, Func<double> ours) =>
        Console.WriteLine($"{work,-48} {Enumerable.Range(0, rounds).Min(_ => ours()),6:F2} ns");

    /// <summary>A contender that runs for 10 ms or one call, whichever is longer.</summary>
    public static Func<double> Timed(double updatesPerCall, Action call) => () =>
    {
        long start = Stopwatch.GetTimestamp();
        long calls = 0;
        do
        {
            call();
            calls++;
        }
        while (Stopwatch.GetElapsedTime(start).TotalMilliseconds < 10);
        return Stopwatch.GetElapsedTime(start).TotalNanoseconds / (calls * updatesPerCall);
    };
}
