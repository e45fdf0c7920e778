namespace RGtd.Data;

/// <summary>How often something holds among some rows.</summary>
internal readonly record struct Proportion(long Hits, long Trials)
{
    /// <summary>NaN if there are no rows.</summary>
    public double Value => (double)Hits / Trials;

    /// <summary>
    /// By how many standard errors it lies above a chance. This is the signed root of the likelihood ratio statistic,
    /// which is close to normal also for small counts.
    /// </summary>
    public double ErrorsAbove(double chance) => Signed(Value - chance, Deviance(chance));

    /// <summary>The same, for a chance that is itself counted.</summary>
    public double ErrorsAbove(Proportion other)
    {
        double pooled = (double)(Hits + other.Hits) / (Trials + other.Trials);
        return Signed(Value - other.Value, Deviance(pooled) + other.Deviance(pooled));
    }

    private static double Signed(double difference, double deviance) =>
        double.IsNaN(difference) ? 0 : Math.CopySign(Math.Sqrt(Math.Max(0, deviance)), difference);

    private double Deviance(double chance)
    {
        static double Term(double count, double expected) => count == 0 ? 0 : 2 * count * Math.Log(count / expected);
        return Term(Hits, chance * Trials) + Term(Trials - Hits, (1 - chance) * Trials);
    }
}
