using RGtd.Analysis;

namespace RGtd.Data;

/// <summary>Finds the features that are text, and their words. Each word becomes a feature that is 0 or 1.</summary>
internal static class TextFeatures
{
    public const int MostWords = 256;

    private const int RowsToTell = 200;

    /// <summary>As <see cref="LogFacts.Words"/>. It takes a pass if there is any text.</summary>
    public static Dictionary<int, string[]>? Find(LogSource source, LogSample sample)
    {
        ColumnRoles roles = sample.Roles;
        List<int> places = [];
        for (int place = 0; place < roles.Features.Length; place++)
        {
            if (IsText(sample, roles.Features[place]))
            {
                places.Add(place);
            }
        }

        if (places.Count == 0)
        {
            return null;
        }

        if (roles.IsForRanking)
        {
            // Its words are numbered as they come.
            return places.ToDictionary(place => place, _ => Array.Empty<string>());
        }

        return source.Options.StateLabels is { } saved
            ? places.ToDictionary(place => place, place => Saved(saved, roles.Columns[roles.Features[place]] + "="))
            : Gather(source, roles, places);
    }

    /// <summary>A model that is resumed has settled the words, in the names of its features.</summary>
    private static string[] Saved(IReadOnlyList<string> names, string start) =>
        [.. from name in names where name.StartsWith(start, StringComparison.Ordinal) select name[start.Length..]];

    /// <summary>Most cells must be words, so that a mistyped number is still refused.</summary>
    private static bool IsText(LogSample sample, int column)
    {
        int balance = 0;
        for (int row = 0, seen = 0; row < sample.Rows.Count && seen < RowsToTell; row++)
        {
            RawCell cell = sample.Rows[row][column];
            seen += cell.IsBlank ? 0 : 1;
            balance += cell.IsBlank ? 0 : cell.IsWord && IsName(cell.Text) ? 1 : -1;
        }

        return balance > 0;
    }

    /// <summary>Without a letter, only a half-open range such as (0, 40] is surely no number that is oddly written.</summary>
    private static bool IsName(string text) => text.Any(char.IsLetter) || text is ['(', .., ']'] or ['[', .., ')'];

    private static Dictionary<int, string[]> Gather(LogSource source, ColumnRoles roles, List<int> places)
    {
        var words = places.ToDictionary(place => place, _ => new Dictionary<Label, string>());
        using RowReader rows = source.Open([.. roles.Features, .. roles.NextFeatures, roles.Terminated]);
        while (rows.MoveNext())
        {
            // What stands for a terminal state need not be a word of any other.
            bool hasNext = roles.HasNext && !(roles.Terminated >= 0 && rows.Number(roles.Terminated) == 1);
            foreach (int place in places)
            {
                Add(words[place], rows, roles.Features[place]);
                Add(words[place], rows, hasNext ? roles.NextFeatures[place] : roles.Features[place]);
            }
        }

        return words.ToDictionary(each => each.Key, each => LabelParsing.Sorted(each.Value.Values));
    }

    private static void Add(Dictionary<Label, string> words, RowReader rows, int column)
    {
        bool isNew = !rows.IsBlank(column) && words.TryAdd(rows.LabelAt(column), rows.Text(column));
        if (isNew && words.Count > MostWords)
        {
            throw rows.Error(column, Invariant($"a feature of text passes the limit of {MostWords} different values"));
        }
    }
}
