namespace RGtd.Data;

/// <summary>Guesses the roles of columns with unknown names. The guess is only shown, and never acted on.</summary>
internal sealed class MappingGuess(Table table, LogOptions options)
{
    private const string DataKey = "RGtd.SuggestedColumns";
    private const int MostColumns = 200;
    private const int MostActions = 30;

    private static readonly string[] RewardWords =
        "reward profit revenue payoff gain earnings earned income margin score utility outcome sales".Split(' ');

    private static readonly string[] ActionWords =
        "action decision choice chosen treatment move offer arm dose control intervention".Split(' ');

    private static readonly string[] ChanceWords = "chance prob probability propensity p likelihood".Split(' ');

    private readonly ColumnFinder _finder = new(table, options, Layout.Plain);
    private readonly OrderedDictionary<Role, string[]> _guess = [];

    private Series[] Free => [.. _finder.Unclaimed.Take(MostColumns).Where(IsUnknown)];

    /// <summary>The refusal of a log that lacks a column, with a mapping that may mend it.</summary>
    public static InvalidDataException Refusal(Table table, LogOptions options, string what)
    {
        OrderedDictionary<Role, string[]> guess = table.Rows < 2 ? [] : new MappingGuess(table, options).Make();
        string mappings = string.Join(' ', guess.Select(role => role.Key.Option(role.Value)));
        string advice = $"\nThis is a guess from the names and the values. Check it, and add:\n  {mappings}";
        InvalidDataException refusal = table.Error(guess.Count == 0 ? what : what + advice);
        refusal.Data[DataKey] = guess.ToDictionary(role => role.Key.Name(), role => role.Value);
        return refusal;
    }

    /// <summary>The columns that are suggested for some roles, perhaps none. Null for any other error.</summary>
    public static Dictionary<string, string[]>? SuggestedBy(Exception error) =>
        error.Data[DataKey] as Dictionary<string, string[]>;

    private static bool IsUnknown(Series column) =>
        column is { Name: not "", Fault: null } && !ColumnNames.IsKnown(column.Name);

    private static bool Says(Series column, string[] words) => Names.Words(column.Name).Intersect(words).Any();

    private OrderedDictionary<Role, string[]> Make()
    {
        CandidateColumns.Claim(table, _finder, options.Candidates ?? []);
        IEnumerable<Series> labels = Free.Where(LabelAudit.HasRuns).OrderByDescending(column => column.Groups.Count);
        if ((Offer(Role.Episode, labels) ?? _finder.Single(Role.Episode)) is { } episode)
        {
            OfferOfEpisodes(episode);
        }

        Offer(Role.Action, Free.Where(column => Says(column, ActionWords) && column.Groups.Count <= MostActions));
        Offer(Role.BehaviorProb, Free.Where(column => Says(column, ChanceWords) && column.All(p => p is > 0 and <= 1)));
        if (_finder.Has(Role.Reward) || _finder.Has(Role.Cost) || OfferReward())
        {
            OfferState();
        }

        return _guess;
    }

    private void OfferOfEpisodes(Series labels)
    {
        RowSet goingOn = labels.Repeats;
        RowSet firsts = labels.Rows.Next - goingOn;
        bool Counts(Series column) =>
            goingOn.All(row => column[row] == column[row - 1] + 1) && firsts.All(row => column[row] == column[0]);
        bool IsDate(Series each) => each.Kind == SeriesKind.Times && goingOn.All(row => each[row] > each[row - 1]);
        bool Ends(Series each) => each.Extent.IsFlag && !each.Ones.Next.IsEmpty && each.Ones.Next.IsWithin(firsts);
        Offer(Role.Time, goingOn.IsEmpty ? [] : Free.Where(Counts).Concat(Free.Where(IsDate)));
        Offer(Role.Terminated, Free.Where(Ends).Where(column => !Says(column, RewardWords)));
    }

    private bool OfferReward()
    {
        Series[] numbers = Array.FindAll(Free, column => column.Extent.IsFinite);
        return (Offer(Role.Reward, numbers.Where(column => Says(column, RewardWords)))
            ?? Offer(Role.Cost, numbers.Where(column => ColumnNames.SuggestsCost(column.Name)))) is not null;
    }

    /// <summary>Whatever is left describes the state, once the reward is known not to be among it.</summary>
    private void OfferState()
    {
        bool hasState = _finder.Has(Role.State) || _finder.Features().Features.Length > 0;
        IEnumerable<Series> twins = Free.Select(_finder.TwinOf).OfType<Series>();
        Series[] left = [.. Free.Except(twins).Where(column => !ColumnNames.SuggestsRatio(column.Name))];
        if (!hasState && options.Candidates is null && left.Length > 0)
        {
            bool isLabel = left is [var only] && (only.Kind == SeriesKind.Labels || only.Extent.IsWhole);
            _guess[isLabel ? Role.State : Role.Phi] = Array.ConvertAll(left, column => column.Name);
        }
    }

    /// <summary>Gives a role that no column has yet to the first of some columns, if there are any.</summary>
    private Series? Offer(Role role, IEnumerable<Series> columns)
    {
        Series? column = _finder.IsMapped(role) || _finder.Has(role) ? null : columns.FirstOrDefault();
        if (column is not null)
        {
            _guess[role] = [_finder.Claim(column).Name];
        }

        return column;
    }
}
