using System.CommandLine.Parsing;

namespace RGtd.Cli;

/// <summary>An option or an argument of a command. It knows what was given for it once the command runs.</summary>
internal abstract class Flag(FlagSet set, Symbol symbol)
{
    public string Name => symbol.Name;

    public bool IsGiven => Result is OptionResult { Implicit: false } or ArgumentResult { Tokens.Count: > 0 };

    /// <summary>Its name and its value, as they were typed.</summary>
    public IEnumerable<string> Words => IsGiven ? [Name, .. Result!.Tokens.Select(token => token.Value)] : [];

    protected ParseResult Parsed => set.Parsed;

    private SymbolResult? Result => Parsed.GetResult(symbol);

    /// <summary>Refuses any of these options that was given, since it would have no effect.</summary>
    public static void Refuse(string why, params IEnumerable<Flag> flags)
    {
        if (flags.FirstOrDefault(flag => flag.IsGiven) is { } given)
        {
            throw new ArgumentException($"{given.Name} {why}");
        }
    }

    /// <summary>If this was given, refuses some others.</summary>
    public void Excludes(string why, params IEnumerable<Flag> others) => Refuse(why, IsGiven ? others : []);
}

internal sealed class Flag<T>(FlagSet set, Symbol symbol, Func<ParseResult, T?> read) : Flag(set, symbol)
{
    /// <summary>Null, false, 0 or an empty list if it was not given.</summary>
    public T Value => read(Parsed)!;
}
