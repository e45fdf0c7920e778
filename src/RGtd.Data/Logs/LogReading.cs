namespace RGtd.Data;

/// <summary>How a log was read.</summary>
public sealed class LogReading
{
    internal LogReading(Steps steps, IEnumerable<string?> notes, long filled)
    {
        // A role that is derived from another has that one's column.
        HashSet<string> inFile = [.. steps.Source.Columns.Select(column => column.Name)];
        bool IsOwn(Role role) => role switch
        {
            Role.Reward => !steps.Has(Role.Cost),
            Role.Terminated => !steps.Has(Role.Continues),
            Role.TargetProb => !steps.Has(Role.TargetAction),
            Role.Time => !steps.Has(Role.Clock) && steps.Times.IsUsed,
            Role.Lane => steps[Role.Lane]?.Name != steps.Episode?.Name,
            _ => true,
        };
        (Role Role, string[] Names)[] used =
        [
            .. from role in Roles.Mappable.Concat([Role.Lane, Role.Candidates])
               let names = steps.All(role).Select(column => column.Name).Where(inFile.Contains).ToArray()
               where names.Length > 0 && IsOwn(role)
               select (role, names),
        ];
        Columns = new OrderedDictionary<string, string>(used.Select(each => KeyValuePair.Create(each.Role.Name(), string.Join(',', each.Names))));
        Ignored = [.. steps.Source.Columns.Select(column => column.Name).Except(used.SelectMany(each => each.Names))];
        Layout = steps.Layout.Name;
        Notes = [.. steps.Notes, .. OfEpisodes(steps).Concat(notes).Append(Counted("blank features filled", filled)).OfType<string>()];
        DroppedRows = steps.Source.Rows - steps.Finished.Count(row => steps.WeightOf(row) > 0);
        FilledValues = filled;
    }

    /// <summary>The columns that are used, by their roles. Several have commas between them.</summary>
    public IReadOnlyDictionary<string, string> Columns { get; }

    /// <summary>All other columns.</summary>
    public ImmutableArray<string> Ignored { get; }

    /// <summary>The name of the layout, as in <see cref="LogOptions.Layout"/>.</summary>
    public string Layout { get; }

    /// <summary>What was derived, assumed or dropped, in short phrases whose wording may change.</summary>
    public ImmutableArray<string> Notes { get; }

    /// <summary>The rows that are no transitions, such as padding, copies and those without a next state.</summary>
    public long DroppedRows { get; }

    /// <summary>The blank features that were filled.</summary>
    public long FilledValues { get; }

    private static string? Counted(string what, long count) => count > 0 ? Invariant($"{what}: {count:N0}") : null;

    private static string?[] OfEpisodes(Steps steps) =>
    [
        steps.IsBandit ? "each row is an episode" : null,
        steps.FollowsRows ? "the next state is that of the episode's next row" : null,
        steps is { FollowsRows: true, HasEpisodes: false } ? "nothing marks episodes, so the rows are one long trajectory" : null,
        steps is { Episode: null, IsBandit: false, HasEpisodes: true, Times.First: null } ? "an episode starts where the one before has ended" : null,
        steps is { IsBandit: false, Times.First: { } first } ? Invariant($"only rows at time {first} are starts") : null,
        steps is { IsBandit: false, HasEpisodes: true, Times: { IsUsed: true, First: null } } ? "the time runs on across episodes, so each one's first row is a start" : null,
        steps is { DoneIncludesTruncation: true, Truncated: not null } ? "a row that is done and truncated is truncated" : null,
        steps.Options.EpisodeEnd == EpisodeEnd.Terminated ? "an episode's last row is terminated, unless a flag says otherwise" : null,
        steps.Options.TimeLimit is { } limit ? Invariant($"row {limit:N0} of an episode is truncated") : null,
                steps[Role.BehaviorProb]?.All(chance => !(chance > 1 + Probabilities.Tolerance)) == false ? "the probabilities are densities" : null,
        steps.Has(Role.Count) ? "a row counts as many times as its count says" : null,
        Counted("rows dropped that have no reward or no next state", steps.Count - steps.Finished.Count()),
        Counted("episodes that are joined midway, and give no start", steps.HasEpisodes ? steps.Firsts.Count(row => !steps.Is(row, StepMarks.Start)) : 0),
    ];
}
