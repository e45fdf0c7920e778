namespace RGtd.Data;

/// <summary>Deals with two columns that both have a name of one role. It is harmless only if they agree.</summary>
internal static class RivalColumns
{
    public static LogTable Settle(LogTable log, (Role Role, Series Chosen, Series Other) rivals)
    {
        (Role role, Series chosen, Series other) = rivals;
        if (other.Fault is not null || role == Role.Time || Agree(log, role, chosen, other))
        {
            return log;
        }

        // Beside `terminated`, `done` also has the ends at a time limit.
        bool AddsEnds(int row) => other[row] == 1 || (other[row] == 0 && chosen[row] == 0);
        bool isDone = Names.Key(other.Name).Contains("done", StringComparison.Ordinal);
        if (role == Role.Terminated && isDone && !log.DoneIncludesTruncation && log.Rows.All(AddsEnds))
        {
            return log.Has(Role.EpisodeEnd) ? log : log.Claim(Role.EpisodeEnd, other);
        }

        const string OfLimit = " If one of them marks the time limit, add --column truncated=NAME.";
        string ofLimit = role == Role.Terminated ? OfLimit : "";
        return log.Doubt(Audits.Doubt(
            code: 114,
            $"Both {chosen.Quoted} and {other.Quoted} could be the {role.Name()} column, and they differ. Choose with "
            + $"{role.Option(chosen)} or {role.Option(other)}.{ofLimit}"));
    }

    /// <summary>Labels agree if they divide the rows alike, whatever they call each group.</summary>
    private static bool Agree(LogTable log, Role role, Series one, Series other) =>
        role is Role.Episode or Role.State or Role.NextState or Role.Action
            ? log.Rows.All(row => one.Groups.Codes[row] == other.Groups.Codes[row])
            : log.Rows.All(row => one[row].Equals(other[row]));
}
