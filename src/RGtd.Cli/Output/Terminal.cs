namespace RGtd.Cli;

/// <summary>The three standard streams. Results go to the output; warnings, errors and progress never do.</summary>
internal sealed class Terminal(Stream input, Stream output, Stream error, bool isInteractive) : IProgress<double>
{
    /// <summary>Whether a person sees both the output and the warnings.</summary>
    public bool IsOneScreen { get; init; }

    /// <summary>Whether the input is the process's own, which a shell may have redirected from a file.</summary>
    public bool HasProcessInput { get; init; }

    public Stream Input
    {
        get
        {
            if (HasProcessInput)
            {
                InputGuard.ReadsStandardInput();
            }

            return input;
        }
    }

    public bool HasPrintedJson { get; private set; }

    public TextWriter Out { get; } = new StreamWriter(output) { AutoFlush = true };

    public ProgressLine Progress => field ??= new(Error, isInteractive);

    // On a large log, the audits take about the time between these two.
    public ProgressPart WhileReading => new(this, 0, 0.55);

    public ProgressPart AfterReading => new(this, 0.75, 1);

    private TextWriter Error { get; } = new StreamWriter(error) { AutoFlush = true };

    public void Report(double value) => Progress.Report(value);

    public void Line(string text) => Write(Out, text);

    public void Note(string text) => Write(Error, text);

    /// <summary>
    /// Some keys take long to work out. The text is made first, so that progress still shows meanwhile.
    /// </summary>
    public void Json(JsonMap json)
    {
        using var text = new MemoryStream();
        json.WriteTo(text);
        HasPrintedJson = true;
        Progress.Without(() => text.WriteTo(output));
    }

    private void Write(TextWriter writer, string text)
    {
        // A name from a user's file must not be able to send commands to the terminal.
        string harmless = string.Concat(text.Select(c => char.IsControl(c) && c != '\n' ? ' ' : c));
        Progress.Without(() => writer.WriteLine(harmless));
    }
}
