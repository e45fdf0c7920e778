namespace RGtd.Data;

/// <summary>How a log was read.</summary>
public sealed class LogReading
{
    internal LogReading(Steps steps, IEnumerable<string?> notes, long filled)
    {
        string[] inFile = Array.ConvertAll(steps.Source.Columns, column => column.Name);
        var columns = new OrderedDictionary<string, string>();
        HashSet<string> used = [];
        foreach (Role role in Roles.Mappable.Concat([Role.Lane, Role.Candidates]).Where(role => IsOwn(steps, role)))
        {
            if (steps.All(role).Select(column => column.Name).Intersect(inFile).ToArray() is [_, ..] names)
            {
                columns[role.Name()] = string.Join(',', names);
                used.UnionWith(names);
            }
        }

        Columns = columns;
        Ignored = [.. inFile.Except(used)];
        Layout = steps.Layout.Name;
        Notes = [.. steps.Notes, .. NotesOn(steps, filled), .. notes.OfType<string>()];
        bool hasWeights = steps.Has(Role.Count) || steps.Has(Role.Weight);
        RowSet counted = hasWeights ? steps.Finished.Where(row => steps.WeightOf(row) > 0) : steps.Finished;
        DroppedRows = steps.Source.Rows - counted.Count;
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

    /// <summary>A role that is derived from another has that one's column.</summary>
    private static bool IsOwn(Steps steps, Role role) => role switch
    {
        Role.Reward => !steps.Has(Role.Cost),
        Role.Terminated => !steps.Has(Role.Continues),
        Role.TargetProb => !steps.Has(Role.TargetAction),
        Role.Time => !steps.Has(Role.Clock) && steps.Times.IsUsed,
        Role.Lane => !steps.LabelsAreLanes,
        _ => true,
    };

    private static IEnumerable<string> NotesOn(Steps steps, long filled)
    {
        bool hasEpisodes = steps is { HasEpisodes: true, IsBandit: false };
        bool goesByOrder = hasEpisodes && steps.Times.First is null;
        int unfinished = steps.Count - steps.Finished.Count;
        int joinedMidway = hasEpisodes ? (steps.Firsts - steps.Marked(StepMarks.Start)).Count : 0;
        (bool Applies, FormattableString Text)[] notes =
        [
            (steps.IsBandit, $"each row is an episode"),
            (steps.FollowsRows, $"the next state is that of the episode's next row"),
            (steps.FollowsRows && !hasEpisodes, $"nothing marks episodes, so the rows are one long trajectory"),
            (goesByOrder && steps.Episode is null, $"an episode starts where the one before has ended"),
            (hasEpisodes && !goesByOrder, $"only rows at time {steps.Times.First} are starts"),
            (goesByOrder && steps.Times.IsUsed, $"the time runs on across episodes, so each first row is a start"),
            (steps is { DoneIncludesTruncation: true, Truncated: { } }, $"done with truncated means truncated"),
            (steps.Options.EpisodeEnd == EpisodeEnd.Terminated, $"a last row without a flag is terminated"),
            (steps.Options.TimeLimit is not null, $"row {steps.Options.TimeLimit:N0} of an episode is truncated"),
            (steps[Role.BehaviorProb]?.Extent.Highest > 1 + Probabilities.Tolerance, $"probabilities are densities"),
            (steps.Has(Role.Count), $"a row counts as many times as its count says"),
            (unfinished > 0, $"rows dropped that have no reward or no next state: {unfinished:N0}"),
            (joinedMidway > 0, $"episodes that are joined midway, and give no start: {joinedMidway:N0}"),
            (filled > 0, $"blank features filled: {filled:N0}"),
        ];
        return notes.Where(note => note.Applies).Select(note => Invariant(note.Text));
    }
}
