namespace RGtd.Data;

/// <summary>The refusal of a log that lacks a column, with a mapping that may mend it.</summary>
internal static class MissingColumns
{
    private const string Key = "RGtd.SuggestedColumns";

    public static InvalidDataException Refusal(InputFile file, string what)
    {
        InvalidDataException refusal = file.Error(what);
        refusal.Data[Key] = new Dictionary<string, string[]>();
        return refusal;
    }

    /// <summary>The columns that are suggested for some roles, perhaps none. Null for an error of another kind.</summary>
    public static Dictionary<string, string[]>? SuggestedBy(Exception error) =>
        error.Data[Key] as Dictionary<string, string[]>;

    public static InvalidDataException WithSuggestion(InvalidDataException refusal, LogSource source)
    {
        Dictionary<string, string[]> guess = MappingGuess.Of(source);
        if (guess.Count == 0)
        {
            return refusal;
        }

        IEnumerable<string> mappings = guess.Select(role => $"{role.Key}={NameList.Join(role.Value)}");
        IEnumerable<string> options = mappings.Select(mapping => $"--column {ShellWord.Of(mapping)}");
        string advice = $"This is a guess from the names and the values. Check it, and add:\n  {string.Join(' ', options)}";
        var advised = new InvalidDataException($"{refusal.Message}\n{advice}", refusal);
        advised.Data[Key] = guess;
        return advised;
    }
}
