using System.CommandLine.Parsing;

namespace RGtd.Cli;

/// <summary>
/// Adds typed flags to a command. System.CommandLine parses each value once, before the command runs, and gathers the
/// errors.
/// </summary>
/// <param name="whole">The set that this is a group in.</param>
internal sealed class FlagSet(Command command, FlagSet? whole = null)
{
    public ParseResult Parsed { get => whole?.Parsed ?? field; set; } = null!;

    /// <summary>Those that were added so far, here or to a group.</summary>
    public List<Flag> All { get; } = [];

    /// <summary>For flags that are refused or spelled together.</summary>
    public FlagSet NewGroup() => new(command, this);

    /// <summary>Takes words that a file has stored in place of a command line.</summary>
    public void ParseStored(IEnumerable<string> words)
    {
        Parsed = command.Parse([.. words], Tool.Parsing);
        if (Parsed.Errors is [var error, ..])
        {
            throw new ArgumentException(error.Message);
        }
    }

    public Flag<bool> Switch(string name, string help) =>
        Add(new Option<bool>(name) { Description = help, Arity = ArgumentArity.Zero });

    public Flag<string?> Text(string name, string valueName, string help) =>
        Value<string?>(name, valueName, help, text => text);

    public Flag<double?> Number(string name, string help) =>
        Value<double?>(name, "number", help, text => Values.Number(text));

    public Flag<int?> Count(string name, string help) => Value<int?>(name, "count", help, text => Values.Count(text));

    public Flag<long> Seed(string name, string help) => Value(name, "number", $"{help} Default: 0.", Values.Seed);

    public Flag<T?> Choice<T>(string name, string help)
        where T : struct, Enum =>
        Value<T?>(name, Values.Choices<T>("|"), help, text => Values.Choice<T>(text));

    public Flag<int?> Threads() =>
        Count("--threads", "The most threads to use. Results do not depend on it. Default: one for each core.");

    public Flag<int?> Horizon() =>
        Count("--horizon", "The value is the sum over this many first steps. --gamma may then be 1.");

    /// <param name="joiner">What the shards are for.</param>
    public Flag<Share?> Shard(string joiner) => Value<Share?>(
        "--shard",
        "I/N",
        $"Does only share I of N, from 1, and writes it to --out for {joiner}. A finished shard is skipped.",
        Values.Share);

    /// <param name="help">Without any, the option is hidden.</param>
    public Flag<T> Value<T>(string name, string valueName, string help, Func<string, T> parse, bool required = false) =>
        Add(new Option<T>(name)
        {
            HelpName = valueName,
            Description = help,
            Hidden = help.Length == 0,
            Required = required,
            Arity = ArgumentArity.ExactlyOne,
            CustomParser = result => Parse(result, name, parse),
        });

    public Flag<string[]> Repeated(string name, string valueName, string help) => Add(new Option<string[]>(name)
    {
        HelpName = valueName,
        Description = $"{help} May be repeated.",
        Arity = ArgumentArity.OneOrMore,
    });

    public Flag<T> Argument<T>(string name, string help, ArgumentArity? arity = null)
    {
        var argument = new Argument<T>(name) { Description = help, Arity = arity ?? ArgumentArity.ExactlyOne };
        argument.Validators.Add(RefuseUnknownOptions);
        command.Add(argument);
        return new(this, argument, parsed => parsed.GetValue(argument));
    }

    private static T? Parse<T>(ArgumentResult result, string name, Func<string, T> parse)
    {
        string text = result.Tokens[0].Value;
        try
        {
            return text.Length > 0 ? parse(text) : throw new FormatException();
        }
        catch (Exception error) when (error is FormatException or ArgumentException)
        {
            result.AddError(text.Length > 0 ? $"{name}: {error.Message}" : $"{name} is empty.");
            return default;
        }
    }

    private static void RefuseUnknownOptions(ArgumentResult result)
    {
        foreach (Token token in result.Tokens.Where(token => token.Value.StartsWith("--", StringComparison.Ordinal)))
        {
            result.AddError($"There is no option {token.Value}.");
        }
    }

    private Flag<T> Add<T>(Option<T> option)
    {
        command.Add(option);
        var flag = new Flag<T>(this, option, parsed => parsed.GetValue(option));
        Remember(flag);
        return flag;
    }

    private void Remember(Flag flag)
    {
        All.Add(flag);
        whole?.Remember(flag);
    }
}
