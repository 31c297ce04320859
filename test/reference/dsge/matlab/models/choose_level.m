increment = 0;
for rule = {'half', 'quarter', 'other'}
    switch rule{1}
        case 'half'
            increment = increment + 1/2;
        case {'quarter', 'fourth'}
            increment = increment + 1/4;
    end
end
