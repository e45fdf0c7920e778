namespace RGtd.Data;

/// <summary>Finds the state for ranking, which is every column that is nothing else.</summary>
internal static class RankingRoles
{
    // These follow from the action that was taken, or are another policy's, so they are no state.
    private static readonly Role[] OfOtherPolicies = [Role.Rho, Role.TargetProb, Role.TargetAction];

    public static LogTable Find(LogTable log, ColumnFinder finder)
    {
        // A Greek letter is as often a measurement.
        bool IsChance(Series column) => column.Name.Length > 2 || column.All(chance => chance is not (<= 0 or > 1));
        log = log.With(Role.BehaviorProb, finder.Single(Role.BehaviorProb, IsChance));
        foreach (Role role in OfOtherPolicies.Where(finder.IsGiven))
        {
            finder.Single(role);
        }

        (Series[] here, Series[] next) = finder.IsGiven(Role.Phi) ? finder.Features() : Unlisted(log, finder);
        if (here.Length == 0 && !log.Options.IsBandit)
        {
            throw log.Source.Error($"no column is left to describe the state. {finder.Listing}");
        }

        if (here.Length > CandidateLog.MostColumns)
        {
            throw log.Source.Error(Invariant($"the state has {here.Length:N0} columns, and the limit is ")
                + Invariant($"{CandidateLog.MostColumns}. Choose some with --column phi=NAME,NAME or --ignore."));
        }

        return log.With(Role.Phi, here).With(Role.NextPhi, next);
    }

    private static (Series[] Here, Series[] Next) Unlisted(LogTable log, ColumnFinder finder)
    {
        Series[] here = finder.IsGiven(Role.State) ? finder.Several(Role.State) : AllOthers(log, finder);
        if (finder.IsDenied(Role.NextState) || finder.IsDenied(Role.NextPhi))
        {
            return (here, []);
        }

        // Unless the log has all columns of the next state, the next row gives it.
        Series[] twins = [.. here.Select(finder.TwinOf).OfType<Series>().Select(finder.Claim)];
        bool isNamed = finder.IsGiven(Role.NextState) || (here.Length == 1 && twins.Length == 0);
        Series[] next = isNamed ? finder.Several(Role.NextState) : twins;
        return (here, next.Length == here.Length ? next : []);
    }

    private static Series[] AllOthers(LogTable log, ColumnFinder finder)
    {
        bool IsRowNumber(Series column) => Names.Key(column.Name) is "unnamed0" or "indexlevel0" || column.Name is "";
        bool IsRival(Series column) => finder.Rivals.Exists(rivals => rivals.Other == column);
        Series[] free = [.. finder.Unclaimed.Where(each => !IsRowNumber(each) && !IsRival(each) && !IsOfOtherPolicy(log, each))];
        HashSet<Series> twins = [.. log.Source.Columns.Select(finder.TwinOf).OfType<Series>()];
        twins.UnionWith(free.Where(column => ColumnNames.Is(column.Name, Role.NextState)));

        // Beside orders, new_orders is the next state only if every other column has such a twin too.
        Series[] firsts = [.. free.Except(twins)];
        bool areAllPaired = firsts.Length == 1 || firsts.All(column => finder.TwinOf(column) is not null);
        bool SaysNext(Series column) => Names.Key(column.Name).Contains("next", StringComparison.Ordinal);
        Series[] here = areAllPaired ? firsts : Array.FindAll(free, each => !twins.Contains(each) || !SaysNext(each));
        return Array.ConvertAll(here, finder.Claim);
    }

    /// <summary>A short name, such as pi or rho, must be borne out by the cells.</summary>
    private static bool IsOfOtherPolicy(LogTable log, Series column)
    {
        if (!OfOtherPolicies.Any(role => ColumnNames.Is(column.Name, role)))
        {
            return false;
        }

        return column.Name.Length > 3 || (ColumnNames.Is(column.Name, Role.Rho)
            ? RatioAudit.LooksLikeRatios(column)
            : log.Has(Role.BehaviorProb) && column.All(chance => chance is not (< 0 or > 1)));
    }
}
