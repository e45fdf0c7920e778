namespace RGtd.Data;

/// <summary>Guesses the roles of columns with unknown names. The guess is only ever shown, and never acted on.</summary>
internal sealed class MappingGuess
{
    private const int RowsLooked = 2000;
    private const int MostColumns = 200;
    private const int MostActions = 30;

    private static readonly string[] RewardWords =
        "reward profit revenue payoff gain earnings earned income margin score utility outcome sales".Split(' ');

    private static readonly string[] ActionWords =
        "action decision choice chosen treatment move offer arm dose control intervention".Split(' ');

    private static readonly string[] ChanceWords = "chance prob probability propensity p likelihood".Split(' ');

    private readonly InputFile _file;
    private readonly LogOptions _options;
    private readonly ColumnFinder _finder;
    private readonly List<RawCell>[] _cells;
    private readonly Dictionary<string, string[]> _guess = [];

    private MappingGuess(LogSource source, RowReader rows)
    {
        _file = source.File;
        _options = source.Options;
        _finder = new(source.File, rows.Columns, _options.Columns, Layout.Plain);
        _cells = [.. rows.Columns.Take(MostColumns).Select(_ => new List<RawCell>())];
        rows.Select(Enumerable.Range(0, _cells.Length));
        for (int row = 0; row < RowsLooked && rows.MoveNext(); row++)
        {
            foreach ((int column, List<RawCell> cells) in _cells.Index())
            {
                cells.Add(RawCell.Of(rows, column));
            }
        }
    }

    private int[] Free => [.. _finder.UnclaimedColumns.Where(column => column < _cells.Length && IsUnknown(column))];

    /// <summary>The columns for each role that the log lacks so far. It is empty if the rows cannot be read.</summary>
    public static Dictionary<string, string[]> Of(LogSource source)
    {
        try
        {
            // Any row with two words in it will do as the header.
            using RowReader rows = RowReader.Open(source.File, name => name.Length > 0 && !CellParser.LooksNumeric(name));
            return new MappingGuess(source, rows).Make();
        }
        catch (InvalidDataException)
        {
            return [];
        }
    }

    private Dictionary<string, string[]> Make()
    {
        if (_cells is not [[_, _, ..], ..])
        {
            return [];
        }

        CandidateColumns.Claim(_file, _finder, _options.Candidates ?? []);
        int episode = _finder.Peek("episode");
        episode = episode >= 0 ? episode : Offer("episode", Free.Where(HasRuns).OrderByDescending(Kinds));
        if (episode >= 0 && episode < _cells.Length)
        {
            OfferOfEpisodes(_cells[episode]);
        }

        Offer("action", Free.Where(column => Says(column, ActionWords) && Kinds(column) <= MostActions));
        Offer("behavior_prob", Free.Where(column => Says(column, ChanceWords) && All(column, p => p is > 0 and <= 1)));
        OfferReward();
        OfferState();
        return _guess;
    }

    private void OfferOfEpisodes(List<RawCell> labels)
    {
        bool GoesOn(int row) => labels[row].Key == labels[row + 1].Key;
        ILookup<bool, int> rows = Enumerable.Range(0, labels.Count - 1).ToLookup(GoesOn);
        int[] goingOn = [.. rows[true]];
        int[] last = [.. rows[false]];
        bool Counts(int column) =>
            goingOn.Length > 0 && goingOn.All(row => _cells[column][row + 1].Number == _cells[column][row].Number + 1);
        bool Restarts(int column) => last.All(row => _cells[column][row + 1].Number == _cells[column][0].Number);
        bool Ends(int column) => All(column, flag => flag is 0 or 1)
            && goingOn.All(row => _cells[column][row].Number == 0)
            && last.Any(row => _cells[column][row].Number == 1);
        bool IsDate(int column) => goingOn.Length > 0
            && _cells[column][0].IsWord
            && goingOn.All(row => _cells[column][row + 1].Time > _cells[column][row].Time);

        Offer("time", Free.Where(Counts).Where(Restarts).Concat(Free.Where(IsDate)));
        Offer("terminated", Free.Where(Ends).Where(column => !Says(column, RewardWords)));
    }

    private void OfferReward()
    {
        if (_finder.Has("cost") || _finder.Has("reward"))
        {
            return;
        }

        int[] numbers = Array.FindAll(Free, column => All(column, double.IsFinite));
        int reward = Offer("reward", numbers.Where(column => Says(column, RewardWords)));
        if (reward < 0)
        {
            Offer("cost", numbers.Where(column => ColumnNames.SuggestsCost(_finder.NameOf(column))));
        }
    }

    /// <summary>Whatever is left describes the state, once the reward is known not to be among it.</summary>
    private void OfferState()
    {
        bool hasReward = _finder.Has("reward") || _finder.Has("cost") || _guess.Keys.Any(role => role is "reward" or "cost");
        bool hasState = _finder.Has("state") || _finder.Features().Features.Length > 0;
        HashSet<int> twins = [.. Free.Select(_finder.TwinOf)];
        int[] left = [.. Free.Except(twins).Where(column => !ColumnNames.SuggestsRatio(_finder.NameOf(column)))];
        if (hasReward && !hasState && _options.Candidates is null && left.Length > 0)
        {
            bool isLabel = left is [var only] && _cells[only].All(cell => cell.IsWord || double.IsInteger(cell.Number));
            _guess[isLabel ? "state" : "phi"] = Array.ConvertAll(left, _finder.NameOf);
        }
    }

    /// <summary>Gives a role that no column has yet to the first of some columns; −1 if that is not done.</summary>
    private int Offer(string role, IEnumerable<int> columns)
    {
        int column = _finder.IsMapped(role) || _finder.Has(role) ? -1 : columns.FirstOrDefault(-1);
        if (column >= 0)
        {
            _guess[role] = [_finder.NameOf(_finder.Claim(column))];
        }

        return column;
    }

    private bool IsUnknown(int column) => _finder.NameOf(column) is not "" and var name
        && !ColumnNames.IsKnown(name)
        && !_options.Ignored.Contains(name);

    private bool Says(int column, string[] words) => Names.Words(_finder.NameOf(column)).Intersect(words).Any();

    private bool All(int column, Func<double, bool> holds) => _cells[column].All(cell => holds(cell.Number));

    private int Kinds(int column) => _cells[column].DistinctBy(cell => cell.Key).Count();

    /// <summary>Whether each value fills some rows on end, and then never returns.</summary>
    private bool HasRuns(int column)
    {
        List<RawCell> cells = _cells[column];
        int runs = 1 + cells.Zip(cells.Skip(1)).Count(pair => pair.First.Key != pair.Second.Key);
        bool areLabels = cells.All(cell => cell.IsWord || double.IsInteger(cell.Number));
        return areLabels && runs > 1 && runs <= cells.Count / 2 && runs == Kinds(column);
    }
}
