using RGtd.Analysis;

namespace RGtd.Data;

/// <summary>This part finds the state for ranking, which is every column that is nothing else.</summary>
internal sealed partial class ColumnRoles
{
    // Ranking needs none of these, and they are no state.
    private static readonly string[] UnneededRoles =
        ["rho", "target_prob", "behavior_prob", "target_action", "reward", "cost", "time", "terminated", "truncated"];

    /// <summary>Empty unless the log is read for ranking.</summary>
    public CandidateColumns[] Candidates { get; private set; } = [];

    /// <summary>For ranking: each of <see cref="Features"/>, with the words that have been read so far.</summary>
    public StateColumn[] RawState { get; private set; } = [];

    /// <summary>For ranking: the places among those of the columns that the rows of a policy table go by.</summary>
    public int[] TableKey { get; private set; } = [];

    /// <summary>The candidates come before the roles, since one may be called "new" or "pi".</summary>
    private void ClaimCandidates(IReadOnlyList<CandidateSource> sources)
    {
        foreach (string name in _options.Ignored)
        {
            _finder.Ignore(name);
        }

        Candidates = CandidateColumns.Claim(_file, _finder, sources);
        NeedAction(" Candidates are ranked by the values of the logged actions.");
    }

    private (int[] Features, int[] Next) FindRawState()
    {
        (int[] here, int[] next) = ListedState() ?? AllOtherColumns();
        if (here.Length == 0 && !_options.OneStep)
        {
            throw _file.Error($"no column is left to describe the state. {_finder.Listing}");
        }

        if (here.Length > CandidateLog.MostColumns)
        {
            throw _file.Error(Invariant($"the state has {here.Length:N0} columns, and the limit is ")
                + Invariant($"{CandidateLog.MostColumns}. Choose some with --column phi=NAME,NAME or --ignore."));
        }

        // Without any state, as a plain experiment is logged, all rows have the same.
        here = here.Length > 0 ? here : [_derived.Constant("(none)")];
        bool IsText(int place) => Facts.Words?.ContainsKey(place) == true;
        Vocabulary?[] words = [.. here.Select((_, place) => IsText(place) ? new Vocabulary() : null)];
        RawState = [.. here.Select((column, place) => new StateColumn(Columns[column], words[place]?.Words))];
        FindTableKey(here);

        int Coded(int column, int place) =>
            words[place] is { } own ? _derived.Numbered(column, own) : _derived.Blanked(column, _options.MissingCode);
        return ([.. here.Select(Coded)], [.. next.Select(Coded)]);
    }

    private (int[] Here, int[] Next)? ListedState()
    {
        if (_finder.IsMapped("phi") && !_finder.IsDenied("phi"))
        {
            return _finder.Features();
        }

        if (!_finder.IsMapped("state") || _finder.IsDenied("state"))
        {
            return null;
        }

        int[] here = _finder.Several("state") ?? [_finder.Single("state")];
        return (here, Successors(here));
    }

    private (int[] Here, int[] Next) AllOtherColumns()
    {
        bool IsOther(string name) => UnneededRoles.Any(role => ColumnNames.Is(name, role));
        bool IsRowNumber(string name) => name.Length == 0 || Names.Key(name) is "unnamed0" or "indexlevel0";
        int[] free = [.. _finder.UnclaimedColumns.Where(each => !IsOther(Columns[each]) && !IsRowNumber(Columns[each]))];
        HashSet<int> twins = [.. Enumerable.Range(0, _finder.Count).Select(_finder.TwinOf)];
        twins.UnionWith(free.Where(column => ColumnNames.Is(Columns[column], "next_state")));

        // Beside orders, new_orders is the next state only if every other column has such a twin too.
        int[] firsts = [.. free.Except(twins)];
        bool areAllPaired = firsts.Length == 1 || firsts.All(column => _finder.TwinOf(column) >= 0);
        bool SaysNext(int column) => Names.Key(Columns[column]).Contains("next", StringComparison.Ordinal);
        int[] here = areAllPaired ? firsts : Array.FindAll(free, each => !twins.Contains(each) || !SaysNext(each));
        Array.ForEach(here, column => _finder.Claim(column));
        return (here, Successors(here));
    }

    /// <summary>The columns of the next state if the log has them all. Otherwise the next row gives it.</summary>
    private int[] Successors(int[] here)
    {
        if (_finder.IsDenied("next_state") || _finder.IsDenied("next_phi"))
        {
            return [];
        }

        int[] twins = Array.ConvertAll(here, _finder.TwinOf);
        int[] next = _finder.Several("next_state") ?? (twins is [< 0] ? [_finder.Single("next_state")] : twins);
        Array.ForEach(next, column => _finder.Claim(column));
        return next.Length == here.Length && !next.Contains(-1) ? next : [];
    }

    /// <summary>A table goes by the column that is called the state, or else by all, joined.</summary>
    private void FindTableKey(int[] here)
    {
        if (Candidates.Any(candidate => candidate.Source.Table is not null))
        {
            int named = Array.FindIndex(here, column => ColumnNames.Is(Columns[column], "state"));
            TableKey = named >= 0 ? [named] : [.. Enumerable.Range(0, here.Length)];
            State = TableKey is [var only] ? here[only] : _derived.Joined(here);
            StateParts = Array.ConvertAll(here, column => Columns[column]);
        }
    }
}
