SELECT invariant.require('room_free', $$
    SELECT id FROM room WHERE hotel_id = $1 AND price <= $2 AND kind = 'seaview' AND guest IS NULL
$$, params => '{hotel,budget}', starts_at => 'planning', ends_at => 'booking',
    action => 'retry planning', on_retry => 'rollback');
