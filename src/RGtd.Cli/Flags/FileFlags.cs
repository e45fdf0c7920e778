namespace RGtd.Cli;

/// <summary>The options that say how any input file is to be taken.</summary>
/// <param name="command">The command to add them to.</param>
/// <param name="stored">Where the files are if a job or a shard names them. They were taken as they stand then.</param>
internal sealed class FileFlags(Command command, InputFiles? stored = null)
{
    private readonly Option<string?> _encoding = command.AddText(
        "--encoding", "name", "For text that is not UTF-8 and has no byte-order mark, such as windows-1252.");

    private readonly Option<DecimalMark?> _mark = command.AddChoice<DecimalMark>(
        "--decimal-mark", "The decimal mark of CSV files. Default: the one that their numbers show.");

    private readonly Option<string[]> _accepted = command.AddList(
        "--accept", "The codes of findings that are as they should be, such as RGTD128.", code => code);

    public Option[] All => [_encoding, _mark, _accepted];

    public InputFiles Files(ParseResult parsed) =>
        (stored ?? InputFiles.OnDisk) with { Encoding = parsed.GetValue(_encoding), Mark = parsed.GetValue(_mark) };

    public string[] Accepted(ParseResult parsed) => stored is null ? parsed.GetList(_accepted) : Audits.AllCodes;

    /// <summary>Opens a file, or standard input for -.</summary>
    public InputFile Open(string path, ParseResult parsed, Terminal terminal) =>
        path == "-" ? Files(parsed).Open("standard input", terminal.Input) : Files(parsed).Open(path);
}
