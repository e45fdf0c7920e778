using static RGtd.Rules.Terms;
using static RGtd.Rules.Vector;

namespace RGtd.Rules;

/// <summary>Linear TD(λ).</summary>
[GtdRule("td", FixedPoint = FixedPoint.Td)]
internal partial struct TdRule
{
    [Weights] private Vector _theta;
    [Trace] private Vector _e;

    private void Update(in Step s)
    {
        _e = Decayed(s, _e);
        _theta += s.StepSize * (TdError(s, _theta, s.ValueWeight) * _e);
    }
}

/// <summary>Emphatic TD (Sutton, Mahmood and White 2016).</summary>
[GtdRule("etd", FixedPoint = FixedPoint.Emphatic)]
internal partial struct EtdRule
{
    [Weights] private Vector _theta;
    [Trace] private Vector _e;
    [Trace] private double _followOn;

    private void Update(in Step s)
    {
        _followOn = 1 + (s.LastDiscount * s.LastRatio * _followOn);
        double emphasis = s.TraceDecay + ((1 - s.TraceDecay) * _followOn);
        _e = (s.LastDiscount * s.TraceDecay * s.LastRatio * _e) + (emphasis * s.Features);
        _theta += s.StepSize * (TdError(s, _theta, s.Ratio) * _e);
    }
}

/// <summary>Emphatic TD with a follow-on decay of its own (Hallak et al. 2016).</summary>
[GtdRule("etd-beta", FixedPoint = FixedPoint.EmphaticBeta)]
internal partial struct EtdBetaRule
{
    [Parameter(Default = 0.5, Min = 0, Max = 1)] private double _followOnDecay;
    [Weights] private Vector _theta;
    [Trace] private Vector _e;
    [Trace] private double _followOn;

    private void Update(in Step s)
    {
        _followOn = 1 + (_followOnDecay * s.LastRatio * _followOn);
        double emphasis = s.TraceDecay + ((1 - s.TraceDecay) * _followOn);
        _e = (s.LastDiscount * s.TraceDecay * s.LastRatio * _e) + (emphasis * s.Features);
        _theta += s.StepSize * (TdError(s, _theta, s.Ratio) * _e);
    }
}

/// <summary>Tree Backup (Precup, Sutton and Singh 2000).</summary>
[GtdRule("tb", FixedPoint = FixedPoint.TreeBackup)]
internal partial struct TreeBackupRule
{
    [Weights] private Vector _theta;
    [Trace] private Vector _e;

    private void Update(in Step s)
    {
        _e = Decayed(s, _e, s.TraceDecay * s.LastTargetProbability);
        _theta += s.StepSize * (TdError(s, _theta, s.Ratio) * _e);
    }
}

/// <summary>Retrace (Munos et al. 2016).</summary>
[GtdRule("retrace", FixedPoint = FixedPoint.Retrace)]
internal partial struct RetraceRule
{
    [Weights] private Vector _theta;
    [Trace] private Vector _e;

    private void Update(in Step s)
    {
        _e = Decayed(s, _e, s.TraceDecay * Math.Min(1, s.LastRatio));
        _theta += s.StepSize * (TdError(s, _theta, s.Ratio) * _e);
    }
}

/// <summary>V-trace (Espeholt et al. 2018): TD with every ratio held to 1.</summary>
[GtdRule("vtrace", FixedPoint = FixedPoint.VTrace)]
internal partial struct VTraceRule
{
    [Weights] private Vector _theta;
    [Trace] private Vector _e;

    private void Update(in Step s)
    {
        _e = Decayed(s, _e, s.TraceDecay * Math.Min(1, s.LastRatio));
        double error = s.Reward + (s.Discount * Dot(s.NextFeatures, _theta)) - Dot(s.Features, _theta);
        _theta += s.StepSize * (Math.Min(1, s.Ratio) * error * _e);
    }
}

/// <summary>ABTD (Mahmood, Yu and Sutton 2017), whose ζ is λ here.</summary>
[GtdRule("abtd", FixedPoint = FixedPoint.Abtd)]
internal partial struct AbtdRule
{
    [Parameter(Default = 2, Min = 1)] private double _psiMax;
    [Weights] private Vector _theta;
    [Trace] private Vector _e;

    private void Update(in Step s)
    {
        double psi = (2 * s.TraceDecay) + (Math.Max(0, (2 * s.TraceDecay) - 1) * (_psiMax - 2));
        double likelier = Math.Max(s.LastTargetProbability, s.LastBehaviorProbability);
        double kappa = psi > 0 ? s.LastTargetProbability * Math.Min(psi, 1 / likelier) : 0;
        _e = Decayed(s, _e, kappa);
        _theta += s.StepSize * (TdError(s, _theta, s.Ratio) * _e);
    }
}
