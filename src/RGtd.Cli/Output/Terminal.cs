using System.Diagnostics;
using RGtd.Storage;

namespace RGtd.Cli;

/// <summary>The three standard streams. Results go to the output; warnings, errors and progress never do.</summary>
internal sealed class Terminal(Stream input, Stream output, Stream error, bool isInteractive) : IProgress<double>
{
    private readonly Stopwatch _sinceProgress = Stopwatch.StartNew();
    private readonly Lock _lock = new();
    private bool _showsProgress;

    public Stream Input => input;

    public TextWriter Out { get; } = new StreamWriter(output) { AutoFlush = true };

    private TextWriter Error { get; } = new StreamWriter(error) { AutoFlush = true };

    public void Report(double value)
    {
        lock (_lock)
        {
            // A log file gets a line now and then, and a screen one line that changes.
            if (_sinceProgress.ElapsedMilliseconds >= (isInteractive ? 250 : 5000))
            {
                _sinceProgress.Restart();
                Error.Write(isInteractive ? $"\r{100 * value,3:F0}%" : $"{100 * value:F0}% done{Environment.NewLine}");
                _showsProgress = isInteractive;
            }
        }
    }

    public void Line(string text = "") => Write(Out, text);

    public void Note(string text) => Write(Error, text);

    public void Warn(IEnumerable<string> warnings)
    {
        foreach (string warning in warnings)
        {
            Note($"warning: {warning}");
        }
    }

    /// <summary>Prints aligned columns. A line break in a cell continues it on a second line.</summary>
    public void Table(IEnumerable<IEnumerable<string>> rows) => Line(TextTable.Align(rows));

    /// <summary>Prints titles beside their values, and leaves out those that have none.</summary>
    public void Facts(IEnumerable<(string Title, string Value)> facts) =>
        Table(facts.Where(fact => fact.Value != "").Select(fact => new[] { fact.Title, fact.Value }));

    /// <summary>Prints an empty line and a table, unless the table has no rows.</summary>
    public void Section(string[] header, IEnumerable<string[]> rows)
    {
        string[][] body = [.. rows];
        if (body.Length > 0)
        {
            Line();
            Table([header, .. body]);
        }
    }

    public void Json(Action<Stream> write)
    {
        ClearProgress();
        write(output);
    }

    public void Json<T>(T results)
        where T : ResultsJson => Json(stream => ToolJsonContext.Codec.Write(stream, results));

    private void Write(TextWriter writer, string text)
    {
        ClearProgress();

        // A name from a user's file must not be able to send commands to the terminal.
        writer.WriteLine(string.Concat(text.Select(c => char.IsControl(c) && c != '\n' ? ' ' : c)));
    }

    private void ClearProgress()
    {
        Error.Write(_showsProgress ? "\r    \r" : "");
        _showsProgress = false;
    }
}
