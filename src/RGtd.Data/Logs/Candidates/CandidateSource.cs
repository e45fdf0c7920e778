using RGtd.Analysis;

namespace RGtd.Data;

/// <summary>A candidate as the user has named it.</summary>
/// <param name="Name">Its name, which is also that of its columns.</param>
/// <param name="Table">The path of its policy table, if it has one in place of columns.</param>
internal sealed record CandidateSource(string Name, string? Table)
{
    /// <summary>Reads each NAME or NAME=FILE.</summary>
    /// <exception cref="ArgumentException">There are none or too many, or one is empty or repeated.</exception>
    public static CandidateSource[] Parse(IEnumerable<string> texts)
    {
        CandidateSource[] all = [.. texts.Select(Parse)];
        Guard.InRange(all.Length, 1, CandidateLog.MostCandidates, "The number of candidates");
        return all.CountBy(each => each.Name).FirstOrDefault(name => name.Value > 1).Key is { } repeated
            ? throw new ArgumentException($"The candidate {TextInput.Quote(repeated)} is given twice.")
            : all;
    }

    private static CandidateSource Parse(string text) => NameList.Items(text, '=') switch
    {
        [not "" and var name] => new(NameList.Unquoted(name), null),
        [not "" and var name, not "", ..] and [_, .. var table] =>
            new(NameList.Unquoted(name), NameList.Unquoted(string.Join('=', table))),
        _ => throw new ArgumentException($"The candidate {TextInput.Quote(text)} must be NAME or NAME=FILE."),
    };
}
