using System.Collections;

namespace RGtd.Cli;

/// <summary>
/// An option that sets one property of a grid or of an experiment, and spells it again. The command line, the command
/// in a result and a job file all go through these, so a new property needs one entry.
/// </summary>
/// <param name="Name">Without its dashes.</param>
/// <param name="ValueName">What the help calls its value.</param>
/// <param name="Parse">Checks a text, and gives the change that it makes.</param>
/// <param name="Spell">The text of the property, which is empty where that is left open.</param>
internal sealed record PropertyOption<T>(
    string Name, string ValueName, string Help, Func<string, Func<T, T>> Parse, Func<T, string> Spell)
{
    public Flag<Func<T, T>> AddTo(FlagSet flags) => flags.Value($"--{Name}", ValueName, Help, Parse);
}

/// <summary>Makes the options for the properties of one type.</summary>
internal static class PropertyOptions<T>
{
    public static PropertyOption<T> One<TValue>(
        string name,
        string valueName,
        string help,
        Func<string, TValue> parse,
        Func<T, object?> get,
        Func<T, TValue, T> with)
    {
        Func<T, T> Parse(string text)
        {
            TValue value = parse(text);
            return before => with(before, value);
        }

        return new(name, valueName, help, Parse, whole => Values.Spell(get(whole)));
    }

    public static PropertyOption<T> List<TItem>(
        string name, string help, Func<string, TItem> parse, Func<T, IEnumerable> get, Func<T, TItem[], T> with) =>
        One(name, "list", help, text => Values.Items(text).Select(parse).ToArray(), get, with);

    public static PropertyOption<T> Choice<TEnum>(
        string name, string help, Func<T, object?> get, Func<T, TEnum, T> with)
        where TEnum : struct, Enum =>
        One(name, Values.Choices<TEnum>("|"), help, Values.Choice<TEnum>, get, with);

    public static PropertyOption<T> Count(string name, string help, Func<T, object?> get, Func<T, long, T> with) =>
        One(name, "count", help, Values.LongCount, get, with);

    /// <summary>A value with the changes of those flags that were given.</summary>
    public static T Changed(T value, IEnumerable<Flag<Func<T, T>>> flags) =>
        flags.Where(flag => flag.IsGiven).Aggregate(value, (before, flag) => flag.Value(before));
}
