namespace RGtd.Data;

/// <summary>A candidate as the user has named it.</summary>
/// <param name="Name">Its name, which is also that of its columns.</param>
/// <param name="Given">Its one action or the path of its policy table, if it has that in place of columns.</param>
internal sealed record CandidateSource(string Name, string? Given)
{
    /// <summary>Reads each NAME, NAME=ACTION or NAME=FILE.</summary>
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
        _ => throw new ArgumentException($"The candidate {TextInput.Quote(text)} must be NAME, NAME=ACTION or NAME=FILE."),
    };
}

/// <summary>The columns of one candidate. One that has a table or one action has none.</summary>
/// <param name="Source">The candidate.</param>
/// <param name="Columns">One with the action that it would take, or one with each action's probability.</param>
/// <param name="Actions">The action that each of those is named for; null for the one column.</param>
internal sealed record CandidateColumns(CandidateSource Source, Series[] Columns, string[]? Actions)
{
    private const string Joints = "_.-: ";

    public string Quoted => TextInput.Quote(Source.Name);

    /// <summary>Finds and claims the columns of all. Longer names go first: vip_plus_call is not vip's.</summary>
    public static CandidateColumns[] Claim(ColumnFinder finder, IReadOnlyList<CandidateSource> sources)
    {
        Dictionary<CandidateSource, CandidateColumns> found = [];
        foreach (CandidateSource source in sources.OrderByDescending(source => source.Name.Length))
        {
            found[source] = source.Given is null ? Find(finder, source) : new(source, [], null);
            Array.ForEach(found[source].Columns, column => finder.Claim(column));
        }

        return [.. sources.Select(source => found[source])];
    }

    private static CandidateColumns Find(ColumnFinder finder, CandidateSource source)
    {
        string stem = Names.Decomposed(source.Name);
        (Series Column, string Action)[] own =
        [
            .. from column in finder.Unclaimed
               let name = Names.Decomposed(column.Name)
               where name.Length > stem.Length + 1 && Joints.Contains(name[stem.Length])
               where name.StartsWith(stem, StringComparison.OrdinalIgnoreCase)
               select (column, name[(stem.Length + 1)..]),
        ];
        if (finder.Called(source.Name) is { } choice && own.Length < 2 && own.All(each => each.Column != choice))
        {
            return new(source, [choice], null);
        }

        string[]? actions = own.Length > 0 ? [.. own.Select(each => each.Action)] : null;
        return new(source, [.. own.Select(each => each.Column)], actions);
    }
}
