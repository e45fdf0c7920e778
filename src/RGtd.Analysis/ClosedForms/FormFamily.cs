using System.Collections.Concurrent;

namespace RGtd.Analysis;

/// <summary>The closed forms that one problem or log has under different traces. Each is worked out once.</summary>
internal abstract class FormFamily
{
    private readonly ConcurrentDictionary<TraceScheme, ClosedForm> _forms = [];

    public abstract bool Has(TraceScheme scheme);

    public ClosedForm Form(TraceScheme scheme) => _forms.GetValueOrDefault(scheme) ?? Adopt(Solve(scheme));

    /// <summary>Takes in a form that was solved already.</summary>
    public ClosedForm Adopt(ClosedForm form)
    {
        form.Family = this;
        return _forms.GetOrAdd(form.Scheme, form);
    }

    protected abstract ClosedForm Solve(TraceScheme scheme);
}
