namespace RGtd.Cli;

/// <summary>The options that say how any input file is to be taken.</summary>
/// <param name="stored">Where the files are if a job or a shard names them. They were taken as they stand then.</param>
internal sealed class FileFlags(FlagSet flags, InputFiles? stored = null)
{
    private readonly Flag<string?> _encoding = flags.Text(
        "--encoding", "name", "For text that is not UTF-8 and has no byte-order mark, such as windows-1252.");
    private readonly Flag<DecimalMark?> _mark = flags.Choice<DecimalMark>(
        "--decimal-mark", "The decimal mark of CSV files. Default: the one that their numbers show.");
    private readonly Flag<string[]> _accepted = flags.Value<string[]>(
        "--accept",
        "list",
        "The codes of findings that are as they should be, such as RGTD128.",
        text => [.. Values.Items(text)]);

    public Flag[] All => [_encoding, _mark, _accepted];

    public InputFiles Files => (stored ?? InputFiles.OnDisk) with { Encoding = _encoding.Value, Mark = _mark.Value };

    public string[] Accepted => stored is null ? _accepted.Value : Audits.AllCodes;

    /// <summary>Opens a file, or standard input for -.</summary>
    public InputFile Open(string path, Terminal terminal) =>
        path == "-" ? Files.Open("standard input", terminal.Input) : Files.Open(path);
}

/// <summary>The options that both a log and a problem file take.</summary>
internal sealed class TableFlags(FlagSet flags, string gammaUse, InputFiles? stored = null)
{
    public Flag<double?> Gamma { get; } = flags.Number("--gamma", $"The discount, from 0 to 1. {gammaUse}");

    public Flag<string?> Features { get; } =
        flags.Text("--features", "table", "The features of each state, one row for each: .csv, .npy or x.npz#name.");

    public Flag<string?> Target { get; } =
        flags.Text("--target-policy", "table", "The policy to evaluate, as [state][action].");

    public Flag<string?> Behavior { get; } = flags.Text(
        "--behavior-policy",
        "table",
        "The policy that acts, as [state][action]. For a log, estimate takes it from the actions.");

    public FileFlags Input { get; } = new(flags, stored);
}
