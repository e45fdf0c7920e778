namespace RGtd.Simulation;

/// <summary>What is measured of a run.</summary>
public enum Metric
{
    /// <summary>‖θ − θ*‖₂, with θ* the weights whose values are nearest the truth. The paper reports this.</summary>
    ParameterError,

    /// <summary>‖Φθ − V‖_D.</summary>
    ValueError,

    /// <summary>The root of the mean squared projected Bellman error, without a factor ½.</summary>
    Rmspbe,

    /// <summary>‖Φθ − Φθ°‖_D for the nearest θ° that the setting's algorithm can converge to.</summary>
    FixedPointDistance,

    /// <summary>In control: an episode's sum of rewards, without the discount. More is better.</summary>
    Return,

    /// <summary>In control: the steps of an episode.</summary>
    Length,
}

internal static class MetricNames
{
    /// <summary>The title, for the middle of a sentence.</summary>
    public static string Words(this Metric metric) =>
        metric == Metric.Rmspbe ? metric.Title() : metric.Title().ToLowerInvariant();

    public static string Title(this Metric metric) => metric switch
    {
        Metric.ParameterError => "Parameter error",
        Metric.ValueError => "Value error",
        Metric.Rmspbe => "RMSPBE",
        Metric.FixedPointDistance => "Distance from the fixed point",
        _ => metric.ToString(),
    };
}
