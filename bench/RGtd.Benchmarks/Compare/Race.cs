using System.Diagnostics;

namespace RGtd.Benchmarks;

/// <summary>
/// Times contenders in turn, round after round, and keeps each one's best. On a shared machine noise only ever adds time,
/// and taking turns gives all the same chances at a quiet moment.
/// </summary>
internal static class Race
{
    public static double[] Best(int rounds, params Func<double>[] contenders) => [.. Times(rounds, contenders).Select(times => times.Min())];

    /// <summary>Every time, as [contender][round].</summary>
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

    /// <summary>A contender that gives nanoseconds per update, over 10 ms or one call, whichever is longer.</summary>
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
