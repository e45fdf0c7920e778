using System.Diagnostics;

namespace RGtd.Benchmarks;

/// <summary>
/// Times contenders in turn, round after round, and keeps each one's best. On a shared machine noise only ever adds time,
/// and taking turns gives all the same chances at a quiet moment.
/// </summary>
internal static class Race
{
    public static double[] Best(int rounds, params Func<double>[] contenders) => [.. Times(rounds, contenders).Select(times => times.Min())];

    /// <summary>Every time, as [setting][round].</summary>
    public static double[][] Times(int rounds, params Func<double>[] contenders)
    {
        double[][] times = [.. contenders.Select(_ => new double[rounds])];
        for (int round = 0; round < rounds; round++)
        {
            for (int i = 0; i < contenders.Length; i++)
            {
                times[i][round] = contenders[i]();
            }
        }

        return times;
    }

    /// <summary>Races us against an opponent, and prints the best times, their ratio, and the median ratio within a round.</summary>
    public static void Versus(string work, string opponent, int rounds, Func<double> ours, Func<double> theirs)
    {
        double[][] times = Times(rounds, ours, theirs);
        double median = times[0].Zip(times[1], (fast, slow) => slow / fast).Order().ElementAt(rounds / 2);
        double ourBest = times[0].Min();
        double theirBest = times[1].Min();
        Console.WriteLine(
            $"{work,-52} {ourBest,7:F2} ns, {opponent} {theirBest,7:F2} ns, ratio {theirBest / ourBest:F2} (median {median:F2})");
    }

    /// <summary>A setting that gives nanoseconds per update, over 10 ms or one call, whichever is longer.</summary>
    public static Func<double> Timed(double updatesPerCall, Action call) => () =>
    {
        long start = Stopwatch.GetTimestamp(), calls = 0;
        do
        {
            call();
            calls++;
        }
        while (Stopwatch.GetElapsedTime(start).TotalMilliseconds < 10);
        return Stopwatch.GetElapsedTime(start).TotalNanoseconds / (calls * updatesPerCall);
    };
}
