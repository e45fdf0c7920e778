using System.Globalization;

namespace RGtd.Cli;

/// <summary>An option that takes one value, and whose errors name it.</summary>
internal sealed class Flag : Option<string>
{
    public Flag(Command command, string name, string valueName, string description)
        : base(name)
    {
        (HelpName, Description) = (valueName, description);
        command.Add(this);
    }

    public static Option<bool> Switch(Command command, string name, string description)
    {
        var option = new Option<bool>(name) { Description = description, Arity = ArgumentArity.Zero };
        command.Add(option);
        return option;
    }

    public static double ParseNumber(string text) => double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double value) && double.IsFinite(value)
        ? value
        : throw new FormatException($"'{text}' is not a finite number.");

    public static T ParseChoice<T>(string text)
        where T : struct, Enum => Enum.GetNames<T>().Contains(text, StringComparer.OrdinalIgnoreCase)
            ? Enum.Parse<T>(text, ignoreCase: true)
            : throw new FormatException($"'{text}' is not one of: {string.Join(", ", Enum.GetNames<T>()).ToLowerInvariant()}.");

    /// <summary>Refuses any of these options that was given, since it would have no effect.</summary>
    public static void Refuse(ParseResult parsed, string why, params IEnumerable<Option> options)
    {
        foreach (Option option in options.Where(option => parsed.GetResult(option) is { Implicit: false }))
        {
            throw new ArgumentException($"{option.Name} {why}");
        }
    }

    public string? Text(ParseResult parsed) => parsed.GetValue(this) is "" ? throw new ArgumentException($"{Name} is empty.") : parsed.GetValue(this);

    public double? Number(ParseResult parsed) => Value(parsed, ParseNumber);

    public T? Choice<T>(ParseResult parsed)
        where T : struct, Enum => Value(parsed, ParseChoice<T>);

    /// <summary>A whole number, which may be written as 100000, 100_000 or 1e5.</summary>
    public long? Whole(ParseResult parsed, long least = 1, long most = long.MaxValue) => Value(parsed, text =>
        decimal.TryParse(text.Replace("_", "", StringComparison.Ordinal), NumberStyles.Float, CultureInfo.InvariantCulture, out decimal value) && decimal.IsInteger(value) && value >= least && value <= most
            ? (long)value
            : throw new FormatException($"'{text}' is not a whole number{(least == long.MinValue ? "" : $" from {least}")}{(most == long.MaxValue ? "" : $" to {most:N0}")}."));

    public int? Count(ParseResult parsed) => (int?)Whole(parsed, 1, int.MaxValue);

    public long Seed(ParseResult parsed) => Whole(parsed, long.MinValue) ?? 0;

    public T[] List<T>(ParseResult parsed, Func<string, T> parse) => [.. Text(parsed)?.Split(',').Select(item => Named(item, parse)) ?? []];

    public T? Value<T>(ParseResult parsed, Func<string, T> parse)
        where T : struct => Text(parsed) is { } text ? Named(text, parse) : null;

    private T Named<T>(string text, Func<string, T> parse)
    {
        try
        {
            return parse(text.Trim());
        }
        catch (Exception error) when (error is FormatException or ArgumentException)
        {
            throw new ArgumentException($"{Name}: {error.Message}", error);
        }
    }
}
