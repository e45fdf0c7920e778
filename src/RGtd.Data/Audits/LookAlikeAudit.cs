namespace RGtd.Data;

/// <summary>Notices a label of a state or an action that was probably typed in two ways.</summary>
internal static class LookAlikeAudit
{
    // Short codes such as "a" and "A" often do stand for different things.
    private const int ShortestName = 3;

    // The distance from a full-width letter or digit to its ASCII twin.
    private const int FullWidth = 'Ａ' - 'A';

    public static Finding? Find(Steps steps)
    {
        foreach ((int place, Series column) in steps.States.Concat(steps.All(Role.Action)).Index())
        {
            Series? next = steps.NextStates.ElementAtOrDefault(place);
            string[] labels = column.Kind == SeriesKind.Labels ? [.. column.Labels, .. next?.Labels ?? []] : [];
            if (Among(labels) is [var one, var other, ..])
            {
                return Audits.Doubt(
                    code: 123,
                    $"The column {column.Quoted} has {TextInput.Quote(one)} and {TextInput.Quote(other)}, which differ "
                    + "only in case, spacing or a final period. If they are one, spell them alike.",
                    otherwise: "they are two");
            }
        }

        return null;
    }

    /// <summary>The first labels that look alike, if any do.</summary>
    private static string[]? Among(string[] labels) => labels
        .Where(label => label.Length >= ShortestName && !NumberFormat.LooksNumeric(label))
        .DistinctBy(Names.Decomposed)
        .GroupBy(Plain)
        .FirstOrDefault(alike => alike.Count() > 1)?.ToArray();

    private static string Plain(string label) => string.Concat(Names.Decomposed(label).TrimEnd('.').Select(Plain));

    private static char Plain(char letter) => letter switch
    {
        >= '！' and <= '～' => char.ToUpperInvariant((char)(letter - FullWidth)),
        _ when char.IsWhiteSpace(letter) => ' ',
        _ => char.ToUpperInvariant(letter),
    };
}
