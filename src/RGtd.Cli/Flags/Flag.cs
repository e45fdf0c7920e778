using System.CommandLine.Parsing;

namespace RGtd.Cli;

/// <summary>
/// Adds typed options to a command. System.CommandLine parses each value once, before the command runs, and gathers
/// the errors. An option that is not given is null, or an empty list.
/// </summary>
internal static class Flag
{
    public static Option<bool> AddSwitch(this Command command, string name, string help)
    {
        var option = new Option<bool>(name) { Description = help, Arity = ArgumentArity.Zero };
        command.Add(option);
        return option;
    }

    public static Option<string?> AddText(this Command command, string name, string valueName, string help) =>
        command.AddValue<string?>(name, valueName, help, text => text);

    public static Option<double?> AddNumber(this Command command, string name, string help) =>
        command.AddValue<double?>(name, "number", help, text => Values.Number(text));

    public static Option<int?> AddCount(this Command command, string name, string help) =>
        command.AddValue<int?>(name, "count", help, text => Values.Count(text));

    public static Option<long?> AddLongCount(this Command command, string name, string help) =>
        command.AddValue<long?>(name, "count", help, text => Values.LongCount(text));

    /// <summary>A seed, which is 0 if it is not given.</summary>
    public static Option<long> AddSeed(this Command command, string name, string help) =>
        command.AddValue(name, "number", help, Values.Seed);

    public static Option<T?> AddChoice<T>(this Command command, string name, string help)
        where T : struct, Enum =>
        command.AddValue<T?>(name, Values.Choices<T>("|"), help, text => Values.Choice<T>(text));

    /// <summary>A list with commas between its items, which may be ranges.</summary>
    public static Option<T[]> AddList<T>(this Command command, string name, string help, Func<string, T> parseItem) =>
        command.AddValue<T[]>(name, "list", help, text => [.. Values.Items(text).Select(parseItem)]);

    public static Option<T> AddValue<T>(
        this Command command, string name, string valueName, string help, Func<string, T> parse)
    {
        var option = new Option<T>(name)
        {
            HelpName = valueName,
            Description = help,
            Arity = ArgumentArity.ExactlyOne,
            CustomParser = result => Parse(result, name, parse),
        };
        command.Add(option);
        return option;
    }

    /// <summary>An option that may be repeated.</summary>
    public static Option<string[]> AddRepeated(this Command command, string name, string valueName, string help)
    {
        var option = new Option<string[]>(name)
        {
            HelpName = valueName,
            Description = $"{help} May be repeated.",
            Arity = ArgumentArity.OneOrMore,
        };
        command.Add(option);
        return option;
    }

    public static Argument<T> AddArgument<T>(this Command command, string name, string help, ArgumentArity arity)
    {
        var argument = new Argument<T>(name) { Description = help, Arity = arity };
        argument.Validators.Add(RefuseUnknownOptions);
        command.Add(argument);
        return argument;
    }

    public static Option<int?> AddThreads(this Command command) => command.AddCount(
        "--threads", "The most threads to use. Results do not depend on it. Default: one for each core.");

    public static Option<int?> AddHorizon(this Command command) =>
    command.AddCount("--horizon", "The value is the sum over this many first steps. --gamma may then be 1.");

    /// <summary>A value with the changes of those options that were given.</summary>
    public static T Changed<T>(this ParseResult parsed, T value, IEnumerable<Option<Func<T, T>>> options) =>
        options.Where(parsed.Has).Aggregate(value, (before, option) => parsed.GetValue(option)!(before));

    public static T[] GetList<T>(this ParseResult parsed, Option<T[]> option) =>
        parsed.Has(option) ? parsed.GetValue(option)! : [];

    public static bool Has(this ParseResult parsed, Option option) => parsed.GetResult(option) is { Implicit: false };

    /// <summary>Refuses any of these options that was given, since it would have no effect.</summary>
    public static void Refuse(this ParseResult parsed, string why, params IEnumerable<Option> options)
    {
        if (options.FirstOrDefault(parsed.Has) is { } given)
        {
            throw new ArgumentException($"{given.Name} {why}");
        }
    }

    private static T? Parse<T>(ArgumentResult result, string name, Func<string, T> parse)
    {
        string text = result.Tokens[0].Value;
        if (text.Length == 0)
        {
            result.AddError($"{name} is empty.");
            return default;
        }

        try
        {
            return parse(text);
        }
        catch (Exception error) when (error is FormatException or ArgumentException)
        {
            result.AddError($"{name}: {error.Message}");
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
}
