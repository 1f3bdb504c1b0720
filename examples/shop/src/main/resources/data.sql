insert into product
select x, 'Product ' || x, case mod(x, 3) when 0 then 'books' when 1 then 'games' else 'tools' end, 495 + 100 * x
from system_range(1, 20);
insert into tax values ('books', 7), ('games', 19), ('tools', 19);
insert into blocked_customer values ('fraudster');
