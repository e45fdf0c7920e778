namespace RGtd.Data;

/// <summary>Finds the options that make no difference to a log.</summary>
internal static class IdleOptions
{
    public static IEnumerable<Finding> Of(Steps steps)
    {
        LogOptions options = steps.Options;
        bool IsIdle(Role role) => options.Columns.GetValueOrDefault(role.Name()) is not (null or "") && !steps.Has(role);
        bool isOneHot = !steps.HasFeatures && options.FeatureTable is null;
        (bool IsIdle, string Option, string Why)[] checks =
        [
            .. Roles.Mappable.Select(role => (IsIdle(role), $"--column {role.Name()}", "with the other options, that role is not needed")),
            (options.StateCount is not null && !isOneHot, "--states", "the log has features, and --column phi= would set them aside"),
            (options.Intercept && isOneHot, "--intercept", "one-hot states can hold a constant already"),
            (options.Missing is not null && !steps.HasFeatures, "--missing", "it fills feature columns, and the log has states"),
            (options.BehaviorProbabilityOf is not null && options.OnPolicy, "--behavior-prob-of", "the log is taken as on-policy"),
            (options.TargetProbabilityOf is not null && options.OnPolicy, "--target-prob-of", "the log is taken as on-policy"),
        ];
        return checks.Where(check => check.IsIdle).Select(check => Catalogue.IgnoredOption(check.Option, check.Why));
    }
}
