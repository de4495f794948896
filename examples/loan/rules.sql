SELECT invariant.require('loan_is_sound', $$
    SELECT FROM loan l JOIN account a USING (customer)
    WHERE l.id = $1 AND l.status = 'pre-qualified' AND l.amount < 10 * a.balance
$$, params => '{loan}', starts_at => 'application', ends_at => 'completion', action => 'contingency');
