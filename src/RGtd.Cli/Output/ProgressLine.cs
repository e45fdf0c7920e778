using System.Diagnostics;

namespace RGtd.Cli;

/// <summary>
/// Shows that work is going on. It has a clock of its own, because some steps, such as a decomposition, cannot say how
/// far they are.
/// </summary>
/// <param name="isInteractive">A screen gets one line that changes, and a log file a new line now and then.</param>
internal sealed class ProgressLine(TextWriter error, bool isInteractive) : IDisposable
{
    private readonly Stopwatch _clock = Stopwatch.StartNew();
    private readonly ManualResetEventSlim _stop = new();
    private readonly Lock _lock = new();
    private double _share = double.NaN;
    private int _shownLength;
    private bool _isPaused;

    /// <summary>Starts the clock. Disposing of the result stops it.</summary>
    /// <param name="isWatched">Whether it is to tick often.</param>
    public IDisposable Start(bool isWatched)
    {
        TimeSpan delay = TimeSpan.FromSeconds(isWatched ? 0.5 : 3);
        TimeSpan period = TimeSpan.FromSeconds(isWatched ? 0.25 : 5);

        // The thread pool is busy with the work itself.
        void Tick()
        {
            for (TimeSpan wait = delay; !_stop.Wait(wait); wait = period)
            {
                Show();
            }
        }

        new Thread(Tick) { IsBackground = true }.Start();
        return this;
    }

    public void Report(double share) => Volatile.Write(ref _share, share);

    public void Dispose() => _stop.Set();

    /// <summary>Takes the line off the screen while something else is written.</summary>
    public void Without(Action write)
    {
        lock (_lock)
        {
            _isPaused = true;
            error.Write(_shownLength > 0 ? $"\r{new string(' ', _shownLength)}\r" : "");
            _shownLength = 0;
        }

        try
        {
            write();
        }
        finally
        {
            _isPaused = false;
        }
    }

    public void Show()
    {
        lock (_lock)
        {
            if (_isPaused)
            {
                return;
            }

            double share = Volatile.Read(ref _share);
            string state = share < 0.995 ? $"{100 * share:F0}% done" : "working";
            string text = $"{state}, {_clock.Elapsed.TotalSeconds:F0} s";
            error.Write(isInteractive ? "\r" + text.PadRight(_shownLength) : text + Environment.NewLine);
            _shownLength = isInteractive ? Math.Max(_shownLength, text.Length) : 0;
        }
    }
}
