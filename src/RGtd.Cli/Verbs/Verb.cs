namespace RGtd.Cli;

/// <summary>A command of the tool. It parses, calls the libraries and prints; it computes nothing itself.</summary>
internal abstract class Verb(string name, string description)
{
    public Command Command { get; } = new(name, description);

    /// <returns>The exit code.</returns>
    public abstract int Run(ParseResult parsed, Terminal terminal, CancellationToken cancellation);

    /// <summary>Refuses, before any work is done, a place where the result could not go or would destroy an input.</summary>
    protected static string? Destination(Flag flag, ParseResult parsed, bool isFolder, params IEnumerable<string?> inputs)
    {
        if (flag.Text(parsed) is not { } path)
        {
            return null;
        }

        string full = Path.GetFullPath(path), existing = isFolder ? full : Path.GetDirectoryName(full) ?? full;
        while (!Path.Exists(existing) && Path.GetDirectoryName(existing) is { } parent)
        {
            existing = parent;
        }

        string? fault = File.Exists(existing) ? $"{existing} is a file, not a folder"
            : !isFolder && Directory.Exists(full) ? $"{path} is a folder, not a file"
            : path == "-" ? "standard output cannot take this; name a file"
            : inputs.Any(input => !string.IsNullOrEmpty(input) && Resolved(input) == Resolved(full)) ? $"{path} is also an input, and would be overwritten"
            : null;
        return fault is null ? path : throw new ArgumentException($"{flag.Name}: {fault}.");
    }

    protected Argument<T> Argument<T>(string argument, string help, ArgumentArity arity)
    {
        var added = new Argument<T>(argument) { Description = help, Arity = arity };
        added.Validators.Add(result => result.Tokens.Where(token => token.Value is ['-', '-', ..]).ToList().ForEach(token => result.AddError($"There is no option {token.Value}.")));
        Command.Add(added);
        return added;
    }

    protected Option<bool> JsonSwitch() => Flag.Switch(Command, "--json", "Prints one JSON object, and nothing else, on standard output.");

    protected Flag KernelFlag() => new(Command, "--kernel", "auto|specialized|generic", "Which kernel to run on; specialized fails where there is none. Default: auto.");

    protected Flag ThreadsFlag() => new(Command, "--threads", "count", "The most threads to use. Results do not depend on it. Default: one for each core.");

    protected Flag SamplingFlag() => new(Command, "--sampling", "iid|trajectory", "Whether states are drawn independently, or along trajectories with episodes. Default: iid.");

    protected Flag ReportFlag() => new(Command, "--out", "folder", "Where to write results.json, runs.csv, curves.csv and report.html.");

    private static string Resolved(string path) => new FileInfo(path) is { LinkTarget: not null } link ? link.ResolveLinkTarget(returnFinalTarget: true)!.FullName : Path.GetFullPath(path);
}
