using System.Diagnostics;
using System.Text.Json;
using RGtd.Json;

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

    public void Warn(IEnumerable<string> warnings) => warnings.ToList().ForEach(warning => Note($"warning: {warning}"));

    /// <summary>Prints aligned columns. A line break in a cell continues it on a second line.</summary>
    public void Table(IEnumerable<IEnumerable<string>> rows)
    {
        string[][] lines =
        [
            .. rows.Select(row => row.Select(cell => cell.Split('\n')).ToArray())
                .SelectMany(cells => Enumerable.Range(0, cells.Max(cell => cell.Length)).Select(line => Array.ConvertAll(cells, cell => cell.ElementAtOrDefault(line) ?? ""))),
        ];
        int[] widths = [.. Enumerable.Range(0, lines.Max(line => line.Length)).Select(column => lines.Max(line => line.ElementAtOrDefault(column)?.Length ?? 0))];
        Line(string.Join('\n', lines.Select(line => string.Join("  ", line.Select((cell, column) => cell.PadRight(widths[column]))).TrimEnd())));
    }

    public void Json(Action<Stream> write)
    {
        ClearProgress();
        write(output);
    }

    public void Json(string format, Action<Utf8JsonWriter> members) => Json(stream => JsonWriting.Document(stream, format, members));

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
