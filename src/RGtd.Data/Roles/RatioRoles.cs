namespace RGtd.Data;

/// <summary>Finds the columns behind the importance ratio, where no table takes their place.</summary>
internal static class RatioRoles
{
    public const string Otherwise = "If the log is on-policy, say so with --on-policy.";

    public static LogTable Find(LogTable log, ColumnFinder finder)
    {
        LogOptions options = log.Options;
        if (options.OnPolicy)
        {
            return log;
        }

        bool givesTarget = options.TargetPolicy is not null;
        bool givesBehavior = options.BehaviorPolicy is not null || options.EstimateBehavior;
        bool mapsChoice = finder.IsGiven(Role.TargetAction);
        bool mapsChances = mapsChoice || finder.IsMapped(Role.TargetProb) || finder.IsMapped(Role.BehaviorProb)
            || (options.BehaviorProbabilityOf ?? options.TargetProbabilityOf) is not null;
        bool prefersChances = givesTarget || givesBehavior || (mapsChances && !finder.IsMapped(Role.Rho));

        Series? ratio = prefersChances ? null : finder.Single(Role.Rho);
        Series? target = givesTarget || mapsChoice ? null : finder.Single(Role.TargetProb);
        Series? choice = givesTarget || (target ?? ratio) is not null ? null : finder.Single(Role.TargetAction);
        Series? behavior = givesBehavior ? null : finder.Single(Role.BehaviorProb);

        bool hasTarget = givesTarget || (target ?? choice) is not null;
        bool hasBehavior = givesBehavior || behavior is not null;
        if (hasTarget != hasBehavior && ratio is null)
        {
            throw log.Source.Error($"{(hasTarget ? LacksBehavior : LacksTarget)} {Otherwise} {finder.Listing}");
        }

        // Beside a ratio, the probabilities are read to check it.
        log = log.With(Role.Rho, ratio);
        return hasTarget && hasBehavior
            ? log.With(Role.TargetProb, target).With(Role.TargetAction, choice).With(Role.BehaviorProb, behavior)
            : log;
    }

    private static string LacksBehavior =>
        "there are target probabilities, but no behavior probabilities. Give them with --column behavior_prob=NAME or "
        + "--behavior-policy TABLE, or use --behavior-policy estimate.";

    private static string LacksTarget =>
        "there are behavior probabilities, but no target probabilities. Give them with --column target_prob=NAME or "
        + "--target-policy TABLE. A deterministic target can be a column of its actions: --column target_action=NAME.";
}
